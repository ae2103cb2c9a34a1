// Other people's clients against Holdfast. These share one stack.
import './standards/messages.ts'
import './standards/provider.ts'
import './standards/bundler.ts'
import './standards/package.ts'
