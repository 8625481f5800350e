/** Between the stores that hold what is on show, and the view in a link. */
import { readView, type SharedView } from '../../files/view.js';
import { useDocument } from '../document/store.js';
import { usePlayback } from '../playback/store.js';
import { nearestIndex } from '../solver/recording.js';
import { useRun } from '../solver/store.js';
import { useChoices } from '../views/choices.js';
import { useSlicing } from '../views/grid/slicing.js';
import { useMap } from '../views/map/store.js';
import { usePlane } from '../views/plane/store.js';

/** The time or refinement of the frame on show. */
export function placeOnShow(): number | undefined {
  const frames = useRun.getState().shown?.frames;
  return frames?.[nearestIndex(frames, usePlayback.getState().at)].at;
}

const unless = <T>(usual: T, value: T): T | undefined =>
  JSON.stringify(value) === JSON.stringify(usual) ? undefined : value;

/** All but the time. What is at its default is left out, to keep the link short. */
export function viewOnShow(): SharedView {
  const { speed, logTime, logTimeChosen } = usePlayback.getState();
  const { cards, enlarged, settings } = useChoices.getState();
  const { unknown, meshShown, fitted, line } = useMap.getState();
  const [slicing, midway] = [useSlicing.getState(), useSlicing.getInitialState()];
  const [plane, plain] = [usePlane.getState(), usePlane.getInitialState()];
  const set = Object.entries(settings).filter(([, own]) => own?.zoom ?? own?.quantity ?? own?.hidden?.length);
  return readView({
    speed: unless(1, speed),
    logTime: logTimeChosen ? logTime : undefined,
    cards: unless({}, cards),
    enlarged,
    settings: unless({}, Object.fromEntries(set)),
    unknown,
    meshShown: unless(false, meshShown),
    fitted: unless(false, fitted),
    line: line?.flat().map((share) => Math.min(1, Math.max(0, Number(share.toFixed(5))))),
    sliceAxis: unless(midway.axis, slicing.axis),
    slices: unless(midway.shares, slicing.shares),
    arrows: unless(plain.arrows, plane.arrows),
    colouring: unless(plain.colouring, plane.colouring),
  });
}

function show(view: SharedView): void {
  const { cards = {}, enlarged, settings = {}, unknown, meshShown = false, fitted = false, line } = view;
  useChoices.setState({ cards, enlarged, settings });
  useMap.setState({
    unknown,
    meshShown,
    fitted,
    line: line && [
      [line[0], line[1]],
      [line[2], line[3]],
    ],
  });
  useSlicing.setState(({ axis, shares }) => ({ axis: view.sliceAxis ?? axis, shares: view.slices ?? shares }));
  usePlane.setState(({ arrows, colouring }) => ({
    arrows: view.arrows ?? arrows,
    colouring: view.colouring ?? colouring,
  }));
}

/** Gives each opened text the view that came with it. The stores have reset themselves by then, having subscribed first. */
export function followOpenedView(): void {
  useDocument.subscribe(({ opening, openedView }, before) => opening !== before.opening && show(openedView));
}
