// Social sign-in runs in a further window, so that this one keeps its flow and its link to the app.
import { useEffect, useState } from 'preact/hooks'
import { Select } from '../../shared/Select.tsx'
import { Notice } from '../../shared/ui.tsx'
import { useTask } from '../../shared/useTask.ts'
import { Prompt } from '../screens/forms.tsx'
import { Intro } from '../screens/screen.tsx'
import { type FactorProps, getChallenge } from './factor.ts'
import { openSocialChannel } from './socialChannel.ts'

export function Social({ client, request, exits }: FactorProps) {
  const providers = client.config.mfa?.socialProviders ?? []
  const [provider, setProvider] = useState(providers[0] ?? '')
  const [state, setState] = useState<string | null>(null)
  const task = useTask()

  async function visit() {
    const popup = window.open('', '_blank', 'popup,width=480,height=680')
    if (!popup) throw new Error(`Allow pop-ups for ${location.host} and try again.`)
    try {
      const url = new URL((await getChallenge(request, { kind: 'social', provider }, 'redirect')).url)
      setState(url.searchParams.get('state'))
      // The provider's page must not be able to steer this window.
      popup.opener = null
      popup.location.replace(url)
    } catch (error) {
      popup.close()
      throw error
    }
  }

  useEffect(() => {
    const channel = openSocialChannel()
    channel.onmessage = ({ data }: MessageEvent<Record<string, string>>) => {
      if (state === null || data.state !== state) return
      task.run(() => {
        if (!data.code) throw new Error(`${provider} did not sign you in.`)
        return request.answer({ kind: 'social', code: data.code, state })
      })
    }
    return () => channel.close()
  }, [state])

  return (
    <Prompt action={`Continue with ${provider}`} onSubmit={visit} {...exits}>
      <Intro title="Social sign-in">Your provider opens in a window of its own.</Intro>
      {providers.length > 1 && (
        <Select
          label="Provider"
          value={provider}
          options={providers.map((value) => ({ value, text: value }))}
          onChange={setProvider}
        />
      )}
      <Notice tone="error">{task.error}</Notice>
    </Prompt>
  )
}
