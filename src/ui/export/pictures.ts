import { download } from '../document/download.js';
import type { Recording } from '../solver/recording.js';
import { canvasFor, paint, stillOf } from './drawing.js';
import { stemOf } from './name.js';

const nameOf = (card: HTMLElement, ending: string): string => `${stemOf(card.dataset.view ?? '')}.${ending}`;

export async function saveSvg(card: HTMLElement): Promise<void> {
  download(nameOf(card, 'svg'), (await stillOf(card)).svg);
}

export async function savePng(card: HTMLElement): Promise<void> {
  const still = await stillOf(card);
  const canvas = canvasFor(still, 2);
  await paint(still, canvas);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!png) throw new Error('The browser could not make the picture.');
  download(nameOf(card, 'png'), png);
}

export async function saveVideo(card: HTMLElement, recording: Recording): Promise<void> {
  const name = nameOf(card, 'webm');
  const video = await (await import('./video.js')).videoOf(card, recording);
  if (video) download(name, video);
}
