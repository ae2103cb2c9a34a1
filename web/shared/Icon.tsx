const paths = {
  alert: 'M12 4 2.5 20h19L12 4zM12 10v4.5M12 17.4v.1',
  arrowDown: 'M12 5v14M6 13l6 6 6-6',
  arrowUp: 'M12 19V5M6 11l6-6 6 6',
  chart: 'M3.5 17 9 11l4 3.5L20.5 7M15.5 7h5v5',
  check: 'M5 12.5l4.5 4.5L19 7.5',
  clock: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM12 7v5l3 2',
  file: 'M14 3H6v18h12V7l-4-4zM14 3v4h4M9 13h6M9 17h4',
  home: 'M4 11l8-7 8 7v9h-5v-6H9v6H4v-9z',
  key: 'M8 11a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM11.3 12.3 20 4M16.5 7.5l3 3',
  lock: 'M5 11h14v9H5v-9zM8 11V8a4 4 0 0 1 8 0v3',
  mail: 'M3.5 6h17v12h-17V6zM4 7l8 6 8-6',
  person: 'M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM5 20c.5-3.5 3-5 7-5s6.5 1.5 7 5',
  phone: 'M7 3h10v18H7V3zM11 17.5h2',
  screen: 'M3.5 5h17v11h-17V5zM9 20h6M12 16v4',
  send: 'M21 3 10.5 13.5M21 3l-6.5 18-4-7.5L3 9.5 21 3z',
  shield: 'M12 3 4.5 6v6c0 4.5 3 7.5 7.5 9 4.5-1.5 7.5-4.5 7.5-9V6L12 3zM9 12l2.2 2.2L15 10',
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
