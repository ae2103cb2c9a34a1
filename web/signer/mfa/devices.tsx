import { type FlowParameters, getAccount, proposeDevice } from '@holdfast/sdk'
import { Facts } from '../../shared/Facts.tsx'
import { shortAddress } from '../../shared/words.ts'
import { adoptFirstKey, findBrowserKey, makeBrowserKey } from '../browserKeys.ts'
import { handOver } from '../frame/handOver.ts'
import { Intro, Loaded, type ScreenProps, Waiting } from '../screens/screen.tsx'
import { Flow } from './Flow.tsx'

/** Needs no consent: the app learns only a key's id, which is public. */
export function FindDevice({ client, params, resolve, cancel }: ScreenProps<'findDevice'>) {
  async function find() {
    const { account } = params
    if (!(await findBrowserKey(account))) await adoptFirstKey(await getAccount(client, { account }))
    await handOver(account)
    resolve((await findBrowserKey(account))?.id ?? null)
  }
  return (
    <Loaded load={find} cancel={cancel}>
      {() => <Waiting />}
    </Loaded>
  )
}

export function AddDevice({ client, params: { account, email }, resolve, cancel }: ScreenProps<'addDevice'>) {
  async function add(flow: FlowParameters) {
    // A key that is here is never overwritten: only the server says that the account does not have it.
    const browserKey = (await findBrowserKey(account))?.id ?? (await makeBrowserKey(account))
    await proposeDevice(client, { ...flow, account, browserKey })
    resolve(null)
  }
  return (
    <Flow client={client} email={email} action="Continue" run={add} cancel={cancel}>
      <Intro title="Add this device">
        It can withdraw in 7 days, or as soon as you approve it on an active device. Until then any of your
        devices can reject it.
      </Intro>
      <Facts facts={[{ label: 'Account', text: shortAddress(account) }]} />
    </Flow>
  )
}
