// Prints where solc puts each stored value, and each enum member's number. It runs in the repository's root.
const { readdirSync, readFileSync } = require('node:fs')
const solc = require('solc')

// solc lays out no struct that is reached through assembly, so these stand in for the account's two.
const structs = `import "contracts/account/State.sol";
contract AtTheProxysSlot { Core core; }
contract AtTheNamespace { Stored stored; }`

const sources = { 'Structs.sol': { content: structs } }
for (const folder of ['account', 'deployment', 'extensions', 'governance']) {
  for (const file of readdirSync(`contracts/${folder}`, { recursive: true })) {
    const path = `contracts/${folder}/${file}`
    if (file.endsWith('.sol')) sources[path] = { content: readFileSync(path, 'utf8') }
  }
}
const wanted = Object.keys(sources).map((path) => [path, { '*': ['storageLayout'], '': ['ast'] }])
const input = { language: 'Solidity', sources, settings: { outputSelection: Object.fromEntries(wanted) } }
const imported = (path) => ({
  contents: readFileSync(path.startsWith('@') ? `node_modules/${path}` : path, 'utf8'),
})
const output = JSON.parse(solc.compile(JSON.stringify(input), { import: imported }))
const error = output.errors?.find(({ severity }) => severity === 'error')
if (error) throw new Error(error.formattedMessage)

/** In a mapping or a list, slots count from the entry's own. */
function printValue(types, name, id, slot, offset) {
  const { label, members, key, value, base } = types[id]
  if (members) {
    for (const it of members) printValue(types, `${name}.${it.label}`, it.type, slot + +it.slot, it.offset)
    return
  }
  console.log(`${name}: ${value ? 'mapping' : label} at slot ${slot}, byte ${offset}`)
  if (value) printValue(types, `${name}[${types[key].label}]`, value, 0, 0)
  if (base) printValue(types, `${name}[]`, base, 0, 0)
}

function printDeclarations({ nodeType, name, canonicalName, members, value, nodes = [] }) {
  if (nodeType === 'EnumDefinition') {
    for (const [number, it] of members.entries()) console.log(`enum ${canonicalName}.${it.name} = ${number}`)
  }
  if (nodeType === 'VariableDeclaration' && name.endsWith('_SLOT')) console.log(`${name} = ${value.value}`)
  nodes.forEach(printDeclarations)
}

for (const path of Object.keys(sources)) {
  printDeclarations(output.sources[path].ast)
  for (const [contract, { storageLayout }] of Object.entries(output.contracts[path] ?? {})) {
    for (const { label, type, slot, offset } of storageLayout.storage) {
      printValue(storageLayout.types, `${contract} ${label}`, type, +slot, offset)
    }
  }
}
