import { type Account, createKit, getAccount, keysOf, parseKit, serializeKit } from '@holdfast/sdk'
import { maxKitSize } from '@holdfast/sdk/internal'
import { useState } from 'preact/hooks'
import { type Hex, isAddressEqual } from 'viem'
import { download } from '../../shared/download.ts'
import { Facts } from '../../shared/Facts.tsx'
import { Button, Notice } from '../../shared/ui.tsx'
import { useTask } from '../../shared/useTask.ts'
import { findRescueKey, keepRescueKey, makeRescueKey } from '../ownKeys.ts'
import { Intro, Loaded, type ScreenProps } from './screen.tsx'

type KitProps = { account: Account; resolve: ScreenProps<'saveKit'>['resolve'] }

export function SaveKit({ client, params, resolve, cancel }: ScreenProps<'saveKit'>) {
  async function load() {
    const account = await getAccount(client, params)
    return { account, stored: await findRescueKey(account.keys) }
  }
  return (
    <Loaded load={load} cancel={cancel}>
      {(loaded) => <Kit {...loaded} resolve={resolve} />}
    </Loaded>
  )
}

function Kit({ account, resolve, stored }: KitProps & { stored?: Hex }) {
  const [rescueKey, setRescueKey] = useState(stored)
  return (
    <>
      {rescueKey ? (
        <Download account={account} resolve={resolve} rescueKey={rescueKey} />
      ) : (
        <FindRescueKey account={account} resolve={resolve} onFound={setRescueKey} />
      )}
      <Button look="quiet" onClick={() => resolve({ saved: false })}>
        Not now
      </Button>
    </>
  )
}

function Download({ account, resolve, rescueKey }: KitProps & { rescueKey: Hex }) {
  const [isDownloaded, setDownloaded] = useState(false)
  const [recoveryAddress] = keysOf(account.keys, 'recoveryAddress')
  const name = `holdfast-kit-${account.address.slice(0, 8)}-v${account.version}.json`

  function save() {
    download(name, 'application/json', serializeKit(createKit(account, rescueKey)))
    setDownloaded(true)
  }

  return (
    <>
      <Intro title={account.version === 0 ? 'Save your recovery kit' : 'Save your updated kit'}>
        This small file gets your money out if you are locked out or Holdfast disappears. It can only send to
        your recovery address, so it is safe enough to keep in your mailbox.
      </Intro>
      <div class="card">
        <Facts
          facts={[
            { label: 'Account', address: account.address },
            recoveryAddress
              ? { label: 'Sends only to', address: recoveryAddress.id }
              : { label: 'Sends only to', text: 'Not set yet' },
          ]}
        />
      </div>
      <div class="choices">
        <Button look={isDownloaded ? 'plain' : 'primary'} onClick={save}>
          {isDownloaded ? 'Download again' : 'Download kit'}
        </Button>
        {isDownloaded && (
          <Button look="primary" onClick={() => resolve({ saved: true })}>
            I have saved it
          </Button>
        )}
      </div>
      {isDownloaded && <small>Keep a copy of {name} away from this device.</small>}
    </>
  )
}

function FindRescueKey({ account, resolve, onFound }: KitProps & { onFound(rescueKey: Hex): void }) {
  const task = useTask()

  async function read(file: File) {
    const kit = parseKit(new Uint8Array(await file.slice(0, maxKitSize + 1).arrayBuffer()))
    if (!isAddressEqual(kit.account, account.address)) throw new Error('That kit belongs to another account.')
    if (kit.rescueKey) await keepRescueKey(kit.rescueKey)
    const found = await findRescueKey(account.keys)
    if (!found) throw new Error('That kit holds no rescue key that this account still has.')
    onFound(found)
  }

  function pick({ currentTarget }: { currentTarget: HTMLInputElement }) {
    const file = currentTarget.files?.[0]
    // Otherwise the browser would not tell of the same file again, once it has been mended.
    currentTarget.value = ''
    if (file) task.run(() => read(file))
  }

  return (
    <>
      <Intro title="Update your recovery kit">
        Your kit holds a rescue key, which this device does not have.
      </Intro>
      <div class="card field">
        <label for="kit">Choose your old kit</label>
        <input id="kit" type="file" onChange={pick} />
        <small>It is read on this device and sent nowhere.</small>
      </div>
      <Notice tone="error">{task.error}</Notice>
      <Button onClick={() => task.run(async () => resolve({ newRescueKey: await makeRescueKey() }))}>
        Make a new rescue key instead
      </Button>
    </>
  )
}
