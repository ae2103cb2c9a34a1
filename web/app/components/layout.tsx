import type { ComponentChildren } from 'preact'
import { Icon, type IconName } from '../../shared/Icon.tsx'
import type { Children } from '../../shared/ui.tsx'

type SectionProps = Children & { title: string; about?: string; action?: ComponentChildren }

/** `action` stands beside the title. */
export function Section({ title, about, action, children }: SectionProps) {
  return (
    <section class="card stack" aria-label={title}>
      <div class="heading">
        <div class="grow">
          <h2>{title}</h2>
          {about && <small>{about}</small>}
        </div>
        {action}
      </div>
      {children}
    </section>
  )
}

/** Short facts on one line, without those that are missing. */
export function Details({ of }: { of: (string | false | null | undefined)[] }) {
  return <span class="details">{of.map((text) => text && <span>{text}</span>)}</span>
}

type RowProps = Children & {
  icon: IconName
  tone?: 'good' | 'bad' | 'coin'
  title: ComponentChildren
  detail?: ComponentChildren
}

/** One line of a list. Its children stand at the end. */
export function Row({ icon, tone, title, detail, children }: RowProps) {
  return (
    <li class="row">
      <span class={`disc ${tone ?? ''}`}>
        <Icon name={icon} />
      </span>
      <div class="grow">
        <strong>{title}</strong>
        {detail && <small>{detail}</small>}
      </div>
      {children}
    </li>
  )
}

type BannerProps = Children & {
  tone: 'error' | 'warning' | 'info'
  icon?: IconName
  title: string
  text: ComponentChildren
}

export function Banner({ tone, icon = 'alert', title, text, children }: BannerProps) {
  return (
    <section class={`notice banner ${tone}`} aria-label={title} aria-live="polite">
      <Icon name={icon} />
      <div class="grow">
        <strong>{title}</strong>
        {text}
      </div>
      {children}
    </section>
  )
}
