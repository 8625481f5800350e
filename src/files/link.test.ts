import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../language/limits.js';
import { decodeLink, encodeLink, LINK_TEXT_BYTES } from './link.js';

const SAMPLE = 'title Wärme\nx in [0, 1]\nt in [0, 1]\nu_t = u_xx\nu = sin(πx) at t = 0\nu = 0 on boundary\n';
const FROZEN_V1 =
  'v1.K8ksyUlVCD-8pCg3latCITNPIdpAR8EwlqsEiV0aX6Jgq1AaX1HBVQpkFGfmaZxvqNBUSCxRAEkYgEUNFPLzFJLyS_NSEosquQA.b10421ee';

const anyText = fc.string({ unit: 'binary', maxLength: 400, size: 'max' });
const seeded = { seed: 1, numRuns: 200 };
const refusal = (words) => ({ kind: 'broken', message: expect.stringContaining(words) });

describe('a link', () => {
  test('of version 1 still opens', () => {
    expect(decodeLink(FROZEN_V1)).toEqual({ kind: 'problem', text: SAMPLE });
  });

  test('gives back any text, and needs no escaping in a URL', () => {
    const roundTrip = fc.property(anyText, (text) => {
      const { hash } = new URL(`https://example.org/#${encodeLink(text)}`);
      expect(hash).toMatch(/^#[\w.-]+[0-9a-f]$/);
      expect(decodeLink(hash)).toEqual({ kind: 'problem', text });
    });
    fc.assert(roundTrip, { ...seeded, examples: [[''], ['\ufeffx'], ['a\r\nb']] });
  });

  test('cut anywhere is noticed', () => {
    for (let length = 1; length < FROZEN_V1.length; length++) {
      expect(decodeLink(FROZEN_V1.slice(0, length))).toEqual(refusal('cut off'));
    }
  });

  test('with a character lost or changed is noticed', () => {
    for (let i = 3; i < FROZEN_V1.length; i++) {
      for (const stand of ['', FROZEN_V1[i] === 'a' ? 'b' : 'a']) {
        expect(decodeLink(FROZEN_V1.slice(0, i) + stand + FROZEN_V1.slice(i + 1))).toEqual(refusal('damaged'));
      }
    }
  });

  test.each([
    ['a full stop', `${FROZEN_V1}.`],
    ['closing brackets', `${FROZEN_V1})%3E,`],
    ['line breaks', FROZEN_V1.replace(/.{30}/g, '$&\r\n ')],
    ['encoded spaces', FROZEN_V1.replace(/.{30}/g, '$&%20')],
    ['zero-width spaces', FROZEN_V1.replace(/.{30}/g, '$&%E2%80%8B')],
    ['percent-encoding', FROZEN_V1.replaceAll('.', '%2E')],
    ['double percent-encoding', FROZEN_V1.replaceAll('.', '%252e')],
  ])('survives %s', (_, fragment) => {
    expect(decodeLink(fragment)).toEqual({ kind: 'problem', text: SAMPLE });
  });

  test('of a later version says so', () => {
    expect(decodeLink('v4.anything')).toEqual(refusal('newer version'));
  });

  test('holds as much as the language takes, and no more', () => {
    expect(LINK_TEXT_BYTES).toBe(LIMITS.textBytes);
    const longest = Array.from({ length: LINK_TEXT_BYTES / 8 }, (_, i) => `π${i + 100_000}`).join('');
    expect(decodeLink(encodeLink(longest))).toEqual({ kind: 'problem', text: longest });
    expect(decodeLink(encodeLink(`${longest}x`))).toEqual(refusal('256 kB'));
    expect(decodeLink(encodeLink('x'.repeat(20_000_000)))).toEqual(refusal('256 kB'));
    expect(decodeLink(`v1.${'A'.repeat(3_000_000)}`)).toEqual(refusal('256 kB'));
  });

  test('is not seen in other fragments', () => {
    for (const fragment of ['', '#', '#plots', 'view', '%']) expect(decodeLink(fragment)).toEqual({ kind: 'none' });
  });

  test('made of noise is refused without throwing', () => {
    const noise = fc.property(anyText, (text) => {
      expect(decodeLink(`v1.${text}`).kind).toBe('broken');
    });
    fc.assert(noise, seeded);
  });
});
