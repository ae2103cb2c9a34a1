const paths = {
  alert: 'M12 4 2.5 20h19L12 4zM12 10v4.5M12 17.4v.1',
  arrowDown: 'M12 5v14M6 13l6 6 6-6',
  arrowLeft: 'M19 12H5M11 6l-6 6 6 6',
  arrowUp: 'M12 19V5M6 11l6-6 6 6',
  bolt: 'M13 3 5 13.5h6L10.5 21 19 10h-6.2L13 3z',
  chart: 'M3.5 17 9 11l4 3.5L20.5 7M15.5 7h5v5',
  check: 'M5 12.5l4.5 4.5L19 7.5',
  clock: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM12 7v5l3 2',
  code: 'M8.5 7.5 4 12l4.5 4.5M15.5 7.5 20 12l-4.5 4.5',
  dollar:
    'M12 3.5v17M16.3 8.2C15.8 6.8 14.3 6 12 6 9.6 6 8 7.2 8 9c0 4.2 8.5 1.6 8.5 6 0 1.8-1.8 3-4.5 3-2.4 0-4-.9-4.5-2.4',
  download: 'M12 4v11M7.5 11l4.5 4.5 4.5-4.5M5 19.5h14',
  ether: 'M12 3 6.5 12.3 12 21l5.5-8.7L12 3zM6.5 12.3 12 15l5.5-2.7',
  file: 'M14 3H6v18h12V7l-4-4zM14 3v4h4M9 13h6M9 17h4',
  home: 'M4 11l8-7 8 7v9h-5v-6H9v6H4v-9z',
  key: 'M8 11a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM11.3 12.3 20 4M16.5 7.5l3 3',
  lock: 'M5 11h14v9H5v-9zM8 11V8a4 4 0 0 1 8 0v3',
  mail: 'M3.5 6h17v12h-17V6zM4 7l8 6 8-6',
  offline:
    'M4 4l16 16M12 19v.1M8.5 15.2a5.5 5.5 0 0 1 4.5-1.2M5.5 12a10 10 0 0 1 3.5-2M18.5 12a10 10 0 0 0-4-2.2M2.5 8.7 5.5 6.6M21.5 8.7A14.5 14.5 0 0 0 10 5.3',
  person: 'M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM5 20c.5-3.5 3-5 7-5s6.5 1.5 7 5',
  phone: 'M7 3h10v18H7V3zM11 17.5h2',
  screen: 'M3.5 5h17v11h-17V5zM9 20h6M12 16v4',
  send: 'M21 3 10.5 13.5M21 3l-6.5 18-4-7.5L3 9.5 21 3z',
  shield: 'M12 3 4.5 6v6c0 4.5 3 7.5 7.5 9 4.5-1.5 7.5-4.5 7.5-9V6L12 3zM9 12l2.2 2.2L15 10',
  solana: 'M7.5 5.5H20l-3.5 3.5H4l3.5-3.5zM4 12h16M7.5 15H20l-3.5 3.5H4L7.5 15z',
  swap: 'M5 8h14l-3.5-3.5M19 16H5l3.5 3.5',
  wallet: 'M4 6h16v13H4V6zM20 10.5h-5v4h5',
}

export type IconName = keyof typeof paths

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={paths[name]} />
    </svg>
  )
}
