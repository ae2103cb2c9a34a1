import type { components } from './generated/api.ts'

/** The API's types, by their names in `openapi.json`. */
export type Schemas = components['schemas']
export type Config = Schemas['Config']
