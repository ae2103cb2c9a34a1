import createApi from 'openapi-fetch'
import type { paths } from '../../src/generated/api.ts'
import type * as sdk from '../../src/index.ts'

/** A client that reaches no server: `answer` gives every reply, for tests of what a real one would never send. */
export function offlineClient(answer: () => Response, config: object = {}): sdk.Client {
  const fetch = async () => answer()
  const api = createApi<paths>({ baseUrl: 'http://holdfast.invalid', fetch })
  return { api, fetch, config: config as sdk.Config, knownImplementations: [] }
}
