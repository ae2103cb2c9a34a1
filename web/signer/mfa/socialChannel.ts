/** A provider may part its window from the opener, so its reply comes by a channel of this origin. */
export function openSocialChannel(): BroadcastChannel {
  return new BroadcastChannel('social-sign-in')
}
