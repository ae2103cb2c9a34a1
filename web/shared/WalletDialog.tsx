import { HoldfastError, type Message, type Proof, toTypedDataJson } from '@holdfast/sdk'
import { checkWalletSignature } from '@holdfast/sdk/internal'
import { render } from 'preact'
import { useState } from 'preact/hooks'
import { type Address, type EIP1193Provider, isAddressEqual, isHex, numberToHex } from 'viem'
import { CopyButton } from './Action.tsx'
import { Facts } from './Facts.tsx'
import { Checkbox, Field, Form } from './Form.tsx'
import { Select } from './Select.tsx'
import { tidySignature } from './tidySignature.ts'
import { Button, Notice } from './ui.tsx'
import { useTask } from './useTask.ts'
import { shortAddress } from './words.ts'

/** Gets one of `wallets` to sign: through a browser wallet, or by text that is copied out and pasted back. */
export function askWallet(message: Message, wallets: Address[]): Promise<Proof> {
  const dialog = document.body.appendChild(document.createElement('dialog'))
  dialog.setAttribute('aria-label', 'Sign with a wallet')
  return new Promise<Proof>((resolve, reject) => {
    const cancel = () => reject(new HoldfastError('cancelled', 'The wallet did not sign.'))
    dialog.addEventListener('close', cancel)
    render(<WalletDialog message={message} wallets={wallets} resolve={resolve} cancel={cancel} />, dialog)
    dialog.showModal()
  }).finally(() => {
    render(null, dialog)
    dialog.remove()
  })
}

type Props = { message: Message; wallets: Address[]; resolve(proof: Proof): void; cancel(): void }

function WalletDialog({ message, wallets, resolve, cancel }: Props) {
  const [id, setId] = useState(wallets[0] as Address)
  const [pasted, setPasted] = useState('')
  const [isContract, setIsContract] = useState(false)
  const task = useTask()
  const typedData = toTypedDataJson(message)
  const { ethereum } = window as { ethereum?: EIP1193Provider }

  const [isByHand, setByHand] = useState(!ethereum)

  async function accept(text: string) {
    const signature = tidySignature(text)
    if (!isContract) {
      return resolve({
        kind: 'address',
        id,
        method: 'signature',
        body: await checkWalletSignature(id, message, signature),
      })
    }
    if (!isHex(signature) || signature.length % 2 !== 0)
      throw new Error('A signature is 0x followed by hexadecimal digits.')
    resolve({ kind: 'address', id, method: 'erc1271', body: signature })
  }

  async function signWith(provider: EIP1193Provider) {
    const connected = await provider.request({ method: 'eth_requestAccounts' })
    if (!connected.some((address) => isAddressEqual(address, id))) {
      throw new Error(`Switch your wallet to ${shortAddress(id)} and try again.`)
    }
    if ('chainId' in message) {
      await provider.request({
        method: 'wallet_switchEthereumChain',
        params: [{ chainId: numberToHex(message.chainId) }],
      })
    }
    await accept(await provider.request({ method: 'eth_signTypedData_v4', params: [id, typedData] }))
  }

  return (
    <Form task={task} onSubmit={() => accept(pasted)}>
      <h2>Sign with a wallet</h2>
      {wallets.length > 1 ? (
        <Select
          label="Wallet"
          value={id}
          options={wallets.map((value) => ({ value, text: shortAddress(value) }))}
          onChange={setId}
        />
      ) : (
        <Facts facts={[{ label: 'Wallet', address: id }]} />
      )}
      {ethereum && (
        <Button look="primary" busy={task.busy} onClick={() => task.run(() => signWith(ethereum))}>
          Use my browser wallet
        </Button>
      )}
      {isByHand ? (
        <>
          <div class="field">
            <label for="typed-data">Request to sign</label>
            <textarea id="typed-data" readOnly rows={3} value={typedData} />
            <small>
              Sign this typed data (EIP-712) in another wallet, or send it to whoever holds the key.
            </small>
            <CopyButton text={typedData}>Copy request</CopyButton>
          </div>
          <Field label="Signature" placeholder="0x…" value={pasted} onInput={setPasted} />
          <Checkbox checked={isContract} onChange={setIsContract}>
            This wallet is a contract, such as a Safe
          </Checkbox>
          <Button look={ethereum ? 'plain' : 'primary'}>Use this signature</Button>
        </>
      ) : (
        <Button onClick={() => setByHand(true)}>Sign somewhere else</Button>
      )}
      <Notice tone="error">{task.error}</Notice>
      <Button look="quiet" onClick={cancel}>
        Cancel
      </Button>
    </Form>
  )
}
