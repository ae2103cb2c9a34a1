// The signer's page inside the app. It shows nothing, and signs nothing but trades.
import { createClient, getChainState, type Proof, type SignRequest } from '@holdfast/sdk'
import { findBrowserKey, type KeyRecord, keepRecord } from '../browserKeys.ts'
import { isTrade } from './trades.ts'

async function signTrade({ origin, source, data }: MessageEvent<SignRequest>): Promise<Proof[] | undefined> {
  const client = await createClient({ url: location.origin })
  const { message } = data
  if (origin !== client.config.appOrigin || source !== parent || message.type !== 'operation')
    return undefined
  const { time } = await getChainState(client, message)
  return isTrade(message, time) ? (await findBrowserKey(message.account))?.sign(data) : undefined
}

addEventListener('message', async (event) => {
  // The signer's window hands its keys over, since a browser may give a frame other storage than a window.
  const work = event.origin === location.origin ? keepRecord(event.data as KeyRecord) : signTrade(event)
  event.ports[0]?.postMessage(await work.catch(() => undefined))
})
