/** A signature as it was pasted, without spaces or quotes, and with its `0x`. */
export function tidySignature(text: string): string {
  return text
    .replace(/[\s"\p{Cf}]/gu, '')
    .toLowerCase()
    .replace(/^(0x)?/, '0x')
}
