// Sign-In with Ethereum: through a browser wallet, or by text that is copied out and pasted back.
import { parseAddress } from '@holdfast/sdk'
import { useState } from 'preact/hooks'
import { type Address, type EIP1193Provider, isHex, stringToHex } from 'viem'
import { parseSiweMessage } from 'viem/siwe'
import { Field } from '../../shared/Form.tsx'
import { NetworkSelect } from '../../shared/Select.tsx'
import { tidySignature } from '../../shared/tidySignature.ts'
import { Button, Notice } from '../../shared/ui.tsx'
import { useTask } from '../../shared/useTask.ts'
import { Prompt } from '../screens/forms.tsx'
import { Intro } from '../screens/screen.tsx'
import { type FactorProps, getChallenge } from './factor.ts'

export function Wallet({ client: { config }, request, exits }: FactorProps) {
  const [address, setAddress] = useState('')
  const [chainId, setChainId] = useState(config.chains[0]?.chainId ?? 0)
  const [message, setMessage] = useState<string>()
  const [pasted, setPasted] = useState('')
  const task = useTask()
  const { ethereum } = window as { ethereum?: EIP1193Provider }

  async function getMessage(address: Address) {
    const { message } = await getChallenge(request, { kind: 'signer', address, chainId }, 'signMessage')
    if (parseSiweMessage(message).domain !== location.host) {
      throw new Error('The server asked for a signature that is not a sign-in here.')
    }
    return message
  }

  function accept(text: string) {
    const signature = tidySignature(text)
    if (!isHex(signature)) throw new Error('A signature is 0x followed by hexadecimal digits.')
    return request.answer({ kind: 'signer', signature })
  }

  async function signWith(provider: EIP1193Provider) {
    const [connected] = await provider.request({ method: 'eth_requestAccounts' })
    if (!connected) throw new Error('Your wallet shared no address.')
    const text = stringToHex(await getMessage(connected))
    await accept(await provider.request({ method: 'personal_sign', params: [text, connected] }))
  }

  if (message) {
    const others = <Button onClick={() => setMessage(undefined)}>Back</Button>
    return (
      <Prompt action="Continue" onSubmit={() => accept(pasted)} cancel={exits.cancel} others={others}>
        <Intro title="Sign this message">Sign it in your wallet, and paste the signature.</Intro>
        <div class="field">
          <label for="message">Message</label>
          <textarea id="message" readOnly rows={9} value={message} />
        </div>
        <Field label="Signature" placeholder="0x…" value={pasted} onInput={setPasted} />
      </Prompt>
    )
  }
  return (
    <Prompt
      action="Get a message to sign"
      onSubmit={async () => setMessage(await getMessage(parseAddress(address)))}
      {...exits}
    >
      <Intro title={request.enrol ? 'Add an Ethereum wallet' : 'Use your Ethereum wallet'}>
        It signs a short message, which costs nothing. For a contract wallet, choose its network.
      </Intro>
      <NetworkSelect config={config} value={chainId} onChange={setChainId} />
      {ethereum && (
        <Button look="primary" busy={task.busy} onClick={() => task.run(() => signWith(ethereum))}>
          Use my browser wallet
        </Button>
      )}
      <Notice tone="error">{task.error}</Notice>
      <Field label="Wallet address" placeholder="0x…" value={address} onInput={setAddress} />
    </Prompt>
  )
}
