/** The playback of one card as WebM. Each picture is drawn in its own time, so a slow machine makes the same video. */
import { BufferTarget, CanvasSource, getFirstEncodableVideoCodec, Output, WebMOutputFormat } from 'mediabunny';
import { REFINEMENT_SECONDS, SPAN_SECONDS, usePlayback } from '../playback/store.js';
import { atShare, timelineOf } from '../playback/timeline.js';
import { dismiss, notify } from '../shell/Notices.js';
import { nearestIndex, type Recording } from '../solver/recording.js';
import { isUnderWay, useRun } from '../solver/store.js';
import { wait } from '../wait.js';
import { canvasFor, paint, stillOf } from './drawing.js';

const RATE = 25;
const PIXELS = 500_000;
const BITS_A_SECOND = 4e6;
/** The last picture stays this long. */
const LAST_SECONDS = 0.5;

let filming = false;

/** Which frame is on show at each tick of the video. */
function scheduleOf(recording: Recording): number[] {
  const { speed, logTime } = usePlayback.getState();
  const { frames } = recording;
  const timeline = timelineOf(recording, logTime);
  const ticks = Math.ceil((RATE * (timeline.steady ? REFINEMENT_SECONDS * frames.length : SPAN_SECONDS)) / speed);
  const indexAt = (k: number): number =>
    timeline.steady ? Math.floor((k / ticks) * frames.length) : nearestIndex(frames, atShare(timeline, k / ticks));
  const moving = Array.from({ length: ticks }, (_, k) => frames[indexAt(k)].at);
  return [...moving, ...Array.from({ length: Math.round(RATE * LAST_SECONDS) }, () => frames[frames.length - 1].at)];
}

async function film(
  card: HTMLElement,
  recording: Recording,
  goesOn: (share: number) => boolean,
): Promise<ArrayBuffer | null> {
  const first = await stillOf(card);
  const canvas = canvasFor(first, Math.sqrt(PIXELS / (first.width * first.height)));
  const codec = await getFirstEncodableVideoCodec(['vp8', 'vp9', 'av1'], {
    width: canvas.width,
    height: canvas.height,
  });
  if (!codec) throw new Error('This browser cannot encode WebM here. That needs a recent one, and https or localhost.');
  const output = new Output({ format: new WebMOutputFormat(), target: new BufferTarget() });
  const source = new CanvasSource(canvas, { codec, bitrate: BITS_A_SECOND });
  output.addVideoTrack(source, { frameRate: RATE });
  await output.start();
  try {
    const schedule = scheduleOf(recording);
    for (const [k, at] of schedule.entries()) {
      if (!goesOn(k / schedule.length)) return null;
      if (useRun.getState().shown !== recording) throw new Error('The run changed while the video was being made.');
      if (at !== schedule[k - 1]) {
        usePlayback.setState({ at, playing: false });
        await paint(await stillOf(card), canvas);
      }
      await source.add(k / RATE, 1 / RATE);
    }
    await output.finalize();
    return output.target.buffer;
  } finally {
    if (output.state === 'started') await output.cancel();
  }
}

/** Null if the user cancels it. */
export async function videoOf(card: HTMLElement, recording: Recording): Promise<ArrayBuffer | null> {
  if (filming) throw new Error('Another video is being made.');
  if (isUnderWay(useRun.getState())) throw new Error('A video needs the whole run. Wait for its end, or press Stop.');
  const { at } = usePlayback.getState();
  let [cancelled, told] = [false, -1];
  const action = { label: 'Cancel', perform: () => (cancelled = true) };
  const goesOn = (share: number): boolean => {
    const percent = 10 * Math.floor(10 * share);
    if (percent !== told) notify({ topic: 'video', tone: 'plain', message: `Making the video: ${percent}%`, action });
    told = percent;
    return !cancelled;
  };
  filming = true;
  try {
    // The notice takes room from the plots, and so must be up before the first picture.
    goesOn(0);
    await wait(100);
    return await film(card, recording, goesOn);
  } finally {
    filming = false;
    dismiss('video');
    if (useRun.getState().shown === recording) usePlayback.setState({ at });
  }
}
