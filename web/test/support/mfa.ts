import type { Page } from 'playwright-core'
import { type Dev, newWallet } from '../../../sdk/test/support/dev.ts'
import { codeReader } from '../../../sdk/test/support/factors.ts'
import { type Device, press, sees, untilClosed } from './browser.ts'
import { saveKit } from './steps.ts'

/** Gives one factor in the signer's window. */
export type Factor = (signer: Page) => Promise<void>

export function newPerson(dev: Dev, username: string) {
  const email = `${username}@example.com`
  const readCode = codeReader(dev)
  const password = 'a long walk by the sea'
  return {
    username,
    email,
    password: typesPassword('Enter your password', password),
    newPassword: typesPassword('Choose a password', password),
    emailCode: typesCode('Check your email', () => readCode(email)),
    smsCode: (number: string) => typesCode('Check your phone', () => readCode(number)),
  }
}
type Person = ReturnType<typeof newPerson>

export function typesPassword(title: string, password: string): Factor {
  return async (signer) => {
    await sees(signer, title)
    await signer.getByLabel(/password/i).fill(password)
    await press(signer, 'Continue')
  }
}

/** As it is pasted from a message: in two groups, with space around it. */
export function typesCode(title: string, read: () => Promise<string>): Factor {
  return async (signer) => {
    await sees(signer, title)
    const code = await read()
    await signer.getByLabel('Code', { exact: true }).fill(` ${code.slice(0, 3)}\u00a0${code.slice(3)} `)
    await press(signer, 'Continue')
  }
}

export const declinesTradingKey: Factor = (signer) => press(signer, 'Not now')

export async function give(signer: Page, ...factors: Factor[]): Promise<void> {
  for (const factor of factors) await factor(signer)
}

/** For factors after which the window closes. */
export async function giveLast(signer: Page, ...factors: Factor[]): Promise<void> {
  await give(signer, ...factors.slice(0, -1))
  await untilClosed(signer, () => give(signer, ...factors.slice(-1)))
}

export async function startSignUp(device: Device, { username, email }: Person) {
  const signer = await device.signerAfter(() => press(device.app, 'Sign up by email'))
  await signer.getByLabel('Email').fill(` ${email.toUpperCase()} `)
  await signer.getByLabel('Username').fill(username)
  await signer.getByLabel('Recovery address').fill(newWallet().address)
  return signer
}

export async function signUpByEmail(
  dev: Dev,
  device: Device,
  person: Person,
  credentials = person.newPassword,
) {
  const signer = await startSignUp(device, person)
  await press(signer, 'Continue')
  await give(signer, credentials, person.emailCode)
  const { kit } = await saveKit(dev, signer)
  await sees(device.app, 'Total balance')
  return kit
}

export async function startSignIn(device: Device, { email }: Person) {
  const signer = await device.signerAfter(() => press(device.app, 'Sign in by email'))
  await signer.getByLabel('Email').fill(email)
  await press(signer, 'Continue')
  return signer
}

/** Presses a button of the app, and goes past the signer's first screen. */
export async function begin(device: Device, button: string, consent = 'Continue') {
  const signer = await device.signerAfter(() => press(device.app, button))
  await press(signer, consent)
  return signer
}

/** Signs in on a new device, and asks for it to be added. */
export async function askToJoin(device: Device, person: Person, ...methods: Factor[]): Promise<void> {
  await giveLast(await startSignIn(device, person), person.password, person.emailCode)
  await giveLast(await begin(device, 'Add this device'), person.password, person.emailCode, ...methods)
  await sees(device.app, 'This device is waiting')
}
