import { type Client, reply } from '../client.ts'
import type { Schemas } from '../schemas.ts'

type Page = { cursor?: string; limit?: number }

/** The signed-in account's activity, newest first. */
export function getActivity(client: Client, query: Page = {}): Promise<Schemas['ActivityPage']> {
  return reply(client.api.GET('/v1/activity', { params: { query } }))
}

/** What has happened to the signed-in account's keys, newest first. */
export function getNotifications(client: Client, query: Page = {}): Promise<Schemas['NotificationPage']> {
  return reply(client.api.GET('/v1/notifications', { params: { query } }))
}
