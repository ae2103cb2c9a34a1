// Usage: npx tsx sdk/examples/dapp/serve.ts [API]. Serves the dapp on loopback, for a running `holdfast dev`.
import { fileURLToPath } from 'node:url'
import { context } from 'esbuild'

export async function serveDapp(api: string) {
  const { chains }: { chains: { name: string }[] } = await (
    await fetch(new URL('/v1/dev/chains', api))
  ).json()
  const bundler = await context({
    absWorkingDir: fileURLToPath(new URL('.', import.meta.url)),
    entryPoints: ['index.html', 'main.ts'],
    loader: { '.html': 'copy' },
    define: { settings: JSON.stringify({ api, ...chains.find(({ name }) => name === 'l2') }) },
    outdir: 'dist',
    write: false,
    bundle: true,
    format: 'esm',
  })
  const { port } = await bundler.serve({ host: '127.0.0.1', port: 0 })
  return { origin: `http://127.0.0.1:${port}`, stop: () => bundler.dispose() }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log((await serveDapp(process.argv[2] ?? 'http://127.0.0.1:8080')).origin)
}
