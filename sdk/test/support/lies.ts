import type * as sdk from '../../src/index.ts'

/** A client whose server's replies are altered on their way. */
export function lyingTo<Reply>(client: sdk.Client, route: RegExp, alter: (reply: Reply) => void): sdk.Client {
  client.api.use({
    async onResponse({ request, response }) {
      if (!route.test(request.url)) return response
      const body = await response.json()
      alter(body)
      return Response.json(body)
    },
  })
  return client
}
