// Each parser gives only our own errors, whatever it is fed, and reads back what was written.
import './properties/typed.ts'
import './properties/files.ts'
import './properties/replies.ts'
import './properties/requests.ts'
