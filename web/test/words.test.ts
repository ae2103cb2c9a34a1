import assert from 'node:assert/strict'
import { test } from 'node:test'
import { readAmount, readingsOf } from '../app/amounts.ts'
import { toCsv } from '../app/csv.ts'
import { usdc } from '../shared/words.ts'

test('an amount is taken as it is typed or pasted', () => {
  for (const text of [
    '1200.5',
    ' 1,200.50 USDC ',
    '$1 200,5',
    '1.200,50usdc',
    '１２００．５',
    '\u202a1200.5\u202c',
  ]) {
    assert.equal(readAmount(text, usdc, 'en'), 1_200_500_000n, text)
  }
  for (const text of ['', '12 ETH', '-1', '1e3', '1,2,3'])
    assert.throws(() => readAmount(text, usdc), /as a number/)
})

test('an amount with two readings is asked about, and each answer has only one', () => {
  assert.deepEqual(readingsOf('1,000', 'USDC', 'en'), ['1000', '1'])
  assert.deepEqual(readingsOf('$10,000 usdc', 'USDC', 'en'), ['10000', '10'])
  assert.throws(() => readAmount('1,250', usdc, 'en'), /1250 or 1\.25\?/)
  assert.equal(readAmount('1.234', usdc, 'en'), 1_234_000n)

  const german = readingsOf('1.234', 'USDC', 'de') ?? []
  assert.deepEqual(
    german.map((text) => readAmount(text, usdc, 'de')),
    [1_234_000_000n, 1_234_000n],
  )
})

test('no text in an export can start a formula or a cell, and numbers stay numbers', () => {
  const names = ['=1+1', ' +1', '-1', '@SUM(A1)', '\t=1', '＝1', 'a;=1', 'a\r\n=1', '"=1",b', 'USDC']
  assert.equal(
    toCsv([names, [{ number: '-12.5' }]]),
    `\ufeff'=1+1,' +1,'-1,'@SUM(A1),' =1,'＝1,a =1,a  =1,"'""=1"",b",USDC\r\n-12.5\r\n`,
  )
})
