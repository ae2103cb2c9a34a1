// Prints each value and type that the SDK exports. It runs in the repository's root.
const ts = require('typescript')

// The SDK's own files are enough for the names, and viem's would take seconds to load.
const options = { module: ts.ModuleKind.NodeNext, noLib: true, noResolve: true, types: [] }
const program = ts.createProgram(ts.sys.readDirectory('sdk/src', ['.ts']), options)
const checker = program.getTypeChecker()
const index = checker.getSymbolAtLocation(program.getSourceFile('sdk/src/index.ts'))

for (const exported of checker.getExportsOfModule(index)) {
  const { flags } = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported
  const isTypeOnly = exported.declarations.some(ts.isTypeOnlyExportDeclaration)
  if (flags & ts.SymbolFlags.Value && !isTypeOnly) console.log(`value ${exported.name}`)
  if (flags & ts.SymbolFlags.Type) console.log(`type ${exported.name}`)
}
