import { memo, useLayoutEffect, useMemo, useRef, type ReactElement } from 'react';
import { noteFirstPlot } from '../../chart/firstPlot.js';
import { colourIn, outline, type Shades } from './colours.js';
import { traceContours } from './contours.js';
import type { Sheet, Viewport } from './sheet.js';

interface PictureProps {
  readonly sheet: Sheet;
  readonly viewport: Viewport;
  readonly shades: Shades;
  /** Draws a line between each two shades. */
  readonly contoured: boolean;
  readonly meshShown: boolean;
  /** The mesh is what the picture is of, so its lines stand out. */
  readonly bold?: boolean;
  /** Told whether some of the mesh's lines were too close to draw. */
  readonly onCrowded: (crowded: boolean) => void;
}

/** A larger picture is painted at this size and stretched, which keeps playback fluent on a large screen. */
const MOST_PIXELS = 600_000;

/** A sheet in colours. It is painted here because Plotly's heat map knows neither disks nor jumps. */
export const Picture = memo(function Picture(props: PictureProps): ReactElement {
  const { sheet, viewport, shades, contoured, meshShown, bold, onCrowded } = props;
  const canvas = useRef<HTMLCanvasElement>(null);
  const density = Math.min(devicePixelRatio, Math.sqrt(MOST_PIXELS / (viewport.width * viewport.height)));
  const [width, height] = [Math.round(density * viewport.width), Math.round(density * viewport.height)];
  const [values, image] = useMemo(
    () => [new Float64Array(width * height), new ImageData(width, height)] as const,
    [width, height],
  );

  useLayoutEffect(() => {
    // Every pixel comes from here, so a canvas that is kept on the graphics card would gain nothing.
    const context = canvas.current?.getContext('2d', { willReadFrequently: true });
    if (!context) return;
    sheet.rasterise({ ...viewport, width, height }, values);
    const pixels = new Uint32Array(image.data.buffer);
    colourIn(values, shades, pixels);
    outline(pixels, width);
    context.resetTransform();
    context.putImageData(image, 0, 0);
    const stroke = (style: string, lineWidth: number): void => {
      Object.assign(context, { strokeStyle: style, lineWidth });
      context.stroke();
    };
    // Lines mark only what is painted, and so stay out of holes.
    context.globalCompositeOperation = 'source-atop';
    if (contoured) {
      context.beginPath();
      traceContours(context, values, width, { ...shades, count: shades.pixels.length - 1 });
      stroke('rgb(10 15 25 / 70%)', density);
    }
    if (meshShown) {
      context.scale(width / viewport.width, height / viewport.height);
      context.beginPath();
      onCrowded(sheet.traceMesh(context, viewport));
      // One of the two shows on any colour.
      stroke(`rgb(255 255 255 / ${bold ? 95 : 40}%)`, 1);
      stroke(`rgb(0 0 0 / ${bold ? 12 : 22}%)`, 1);
    }
    noteFirstPlot();
  }, [sheet, viewport, shades, contoured, meshShown, bold, onCrowded, width, height, density, values, image]);

  return <canvas ref={canvas} width={width} height={height} />;
});
