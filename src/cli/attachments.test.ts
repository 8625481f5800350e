import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { filesBeside } from './attachments.js';

const top = mkdtempSync(join(tmpdir(), 'fluxion-'));
mkdirSync(join(top, 'problem', 'meshes'), { recursive: true });
writeFileSync(join(top, 'other.msh'), 'other');
writeFileSync(join(top, 'problem', 'meshes', 'own.msh'), 'own');
symlinkSync(join(top, 'other.msh'), join(top, 'problem', 'link.msh'));
const files = filesBeside(join(top, 'problem', 'a.pde'));
afterAll(() => rmSync(top, { recursive: true }));

test('a file in or below the folder is read, and a missing one is not there', () => {
  expect([String(files.get('meshes/own.msh')), files.get('none.msh'), files.get('meshes')]).toEqual([
    'own',
    undefined,
    undefined,
  ]);
});

test.each(['../other.msh', join(top, 'other.msh'), 'link.msh', '../none.msh'])('%s is outside the folder', (name) => {
  expect(() => files.get(name)).toThrow(/outside/);
});
