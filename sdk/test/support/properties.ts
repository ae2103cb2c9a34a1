// What the property tests share. Every run has the same seed, so a failure always repeats.
import assert from 'node:assert/strict'
import fc from 'fast-check'
import { bytesToHex, getAddress } from 'viem'
import { type ErrorCode, hasCode } from '../../src/index.ts'

const numRuns = Number(process.env.HOLDFAST_PROPERTY_RUNS ?? 200)
fc.configureGlobal({ seed: 1, numRuns })
/** For a property whose every run hashes a lot. */
export const slow = { numRuns: Math.ceil(numRuns / 4) }

export const bytes = (length: number) =>
  fc.uint8Array({ minLength: length, maxLength: length }).map((value) => bytesToHex(value))
export const address = bytes(20).map((digits) => getAddress(digits))
export const uint = (bits: number) => fc.bigInt(0n, 2n ** BigInt(bits) - 1n)

export const textOf = (characters: string, maxLength = 12) =>
  fc.string({ unit: fc.constantFrom(...characters), maxLength })
export const anyText = fc.string({ unit: 'binary' })
/** What comes along with pasted text. */
export const padding = textOf(' \t\r\n\u00a0\u200b\u202a\ufeff', 3)

const awkward: unknown[] = [
  undefined,
  null,
  '',
  '0x',
  '0x0',
  -1,
  1.5,
  2 ** 53,
  true,
  [],
  [null],
  {},
  { toString: 0 },
]
/** All that `postMessage` carries, with a leaning to what lenient readers take. */
export const anyValue = fc.oneof(
  fc.constantFrom(...awkward),
  fc.anything({ withBigInt: true, withNullPrototype: true, withTypedArray: true, maxDepth: 2, maxKeys: 3 }),
)

/** `sample` with one part, at any depth, replaced by one of `replacements(part)`. */
export function altered(
  sample: unknown,
  replacements: (part: unknown) => fc.Arbitrary<unknown> = () => anyValue,
): fc.Arbitrary<unknown> {
  const places = (value: unknown): fc.Arbitrary<unknown>[] => [
    replacements(value),
    ...Object.entries(typeof value === 'object' ? (value ?? {}) : {}).flatMap(([name, part]) =>
      places(part).map((place) =>
        place.map((next) => Object.assign(Array.isArray(value) ? [] : {}, value, { [name]: next })),
      ),
    ),
  ]
  return fc.oneof(...places(sample))
}

/** `text` with a few characters cut out, put in or both. */
export function mistyped(text: string): fc.Arbitrary<string> {
  return fc
    .tuple(fc.nat(text.length), fc.nat(3), fc.oneof(textOf('01afAFx:,."', 3), anyText))
    .map(([at, cut, typed]) => text.slice(0, at) + typed + text.slice(at + cut))
}

const utf16 = (text: string) => Buffer.from(text, 'utf16le')
/** Turns text into a file, as some editor, shell or chat would. */
export const saving = fc
  .record({
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    isFenced: fc.boolean(),
    mark: fc.constantFrom('', '\ufeff'),
    after: padding,
    encode: fc.constantFrom<(text: string) => string | Uint8Array>(
      (text) => text,
      (text) => Buffer.from(text),
      utf16,
      (text) => utf16(text).swap16(),
    ),
  })
  .map(({ lineEnd, isFenced, mark, after, encode }) => (text: string) => {
    const whole = isFenced ? `\`\`\`json\n${text}\n\`\`\`` : text
    return encode(mark + whole.replaceAll('\n', lineEnd) + after)
  })

/** What `read` gives, or nothing if it throws a `HoldfastError` with one of the codes. Any other error fails. */
export function unlessRefused<Value>(codes: ErrorCode[], read: () => Value): Value | undefined {
  try {
    return read()
  } catch (error) {
    expectRefusal(codes, error)
    return undefined
  }
}

export function expectRefusal(codes: ErrorCode[], error: unknown): void {
  assert.ok(
    codes.some((code) => hasCode(error, code)),
    error as Error,
  )
}
