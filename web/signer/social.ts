// The page that a provider sends its window back to.
import { openSocialChannel } from './mfa/socialChannel.ts'

openSocialChannel().postMessage(Object.fromEntries(new URLSearchParams(location.search)))
close()
