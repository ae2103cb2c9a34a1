// Usage: node web/build.mjs OUT. Writes OUT/app and OUT/signer, one folder for each origin.
import { readdir, readFile, writeFile } from 'node:fs/promises'
import { resolve } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'

const [out] = process.argv.slice(2)
if (!out) {
  console.error('usage: node web/build.mjs OUT')
  process.exit(2)
}

const morePages = {
  app: [],
  signer: [
    'signer/frame.html',
    'signer/frame/frame.ts',
    'signer/social.html',
    'signer/social.ts',
    'signer/dapp.html',
    'signer/dapp/dapp.tsx',
    'signer/dapp/dapp.css',
  ],
}

for (const site of ['app', 'signer']) {
  await build({
    absWorkingDir: import.meta.dirname,
    entryPoints: [
      `${site}/index.html`,
      `${site}/main.tsx`,
      `${site}/style.css`,
      'shared/icon.svg',
      ...morePages[site],
    ],
    entryNames: '[name]',
    loader: { '.html': 'copy', '.svg': 'copy' },
    outdir: resolve(out, site),
    bundle: true,
    splitting: site === 'app',
    minify: true,
    format: 'esm',
    target: ['es2022', 'chrome111', 'firefox121', 'safari16.4'],
    logLevel: 'warning',
  })
  // The server sends these to browsers that take gzip.
  for (const name of await readdir(resolve(out, site))) {
    const file = resolve(out, site, name)
    if (/\.(js|css)$/.test(name)) await writeFile(`${file}.gz`, gzipSync(await readFile(file), { level: 9 }))
  }
}
