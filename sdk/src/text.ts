// Text as people paste or save it.

/** Byte order marks, direction marks and zero-width spaces come along with pasted text. */
export function trimPasted(text: string): string {
  return text.replace(/\p{Cf}/gu, '').trim()
}

/** A file in UTF-8 or UTF-16, without the Markdown fence that a chat or a note puts around it. */
export function contentOf(file: string | Uint8Array): string {
  const text = trimPasted(typeof file === 'string' ? file : decode(file))
  return /^```[^\r\n]*[\r\n](.*)```$/s.exec(text)?.[1]?.trim() ?? text
}

/** Our files start with an ASCII character, so in UTF-16 with no mark one of the first two bytes is zero. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes
  if (first === 0xff || second === 0) return new TextDecoder('utf-16le').decode(bytes)
  return new TextDecoder(first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8').decode(bytes)
}
