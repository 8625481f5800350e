import { lazy, useEffect, useRef, type ReactElement } from 'react';
import { Group, Panel, Separator, usePanelRef } from 'react-resizable-panels';
import { useDocument } from '../document/store.js';
import { useDrawing } from '../draw/store.js';
import { EditorPane } from '../editor/EditorPane.js';
import { Sliders } from '../problem/Sliders.js';
import { Understood } from '../problem/Understood.js';
import { StatusLine } from '../solver/StatusLine.js';
import { useRun } from '../solver/store.js';
import { Results } from '../views/Results.js';
import { Boundary } from './Boundary.js';
import { useNarrow } from './hooks.js';
import { Notices } from './Notices.js';
import { Presentation } from './Presentation.js';
import { usePresenting } from './presenting.js';
import { TopBar } from './TopBar.js';

const DrawPanel = lazy(() => import('../draw/DrawPanel.js'));

export function App(): ReactElement {
  const narrow = useNarrow();
  const presenting = usePresenting();
  const opening = useDocument((state) => state.opening);
  const title = useRun(({ outline }) => outline?.title);
  useEffect(() => {
    document.title = title ? `${title} · Fluxion` : 'Fluxion';
  }, [title]);

  const drawing = useDrawing();
  const lower = usePanelRef();
  const sizeBefore = useRef(40);
  // Drawing takes the place of the sliders, and borrows room from the editor.
  useEffect(
    () =>
      useDrawing.subscribe((open) => {
        if (open) sizeBefore.current = lower.current?.getSize().asPercentage ?? sizeBefore.current;
        lower.current?.resize(`${Math.max(sizeBefore.current, open ? 62 : 0)}%`);
      }),
    [lower],
  );
  const draw = drawing && !presenting && (
    <Boundary subject="The Draw panel">
      <DrawPanel />
    </Boundary>
  );

  return (
    <>
      <TopBar />
      <Notices />
      {presenting && <Presentation />}
      {/* The editor stays, out of sight, and so does its history of edits. */}
      {narrow ? (
        <main className="column" hidden={presenting}>
          {!presenting && (
            <Results key={opening}>
              <Sliders key="sliders" />
            </Results>
          )}
          {draw}
          <EditorPane />
          <Understood />
        </main>
      ) : (
        <main hidden={presenting}>
          <Group orientation="horizontal">
            <Panel defaultSize="37%" minSize={300} collapsible>
              <Group orientation="vertical" className="problem-side">
                <Panel defaultSize="60%" minSize={140}>
                  <EditorPane />
                </Panel>
                <Separator className="divider" aria-label="Height of the editor" />
                <Panel minSize={60} panelRef={lower}>
                  {draw}
                  <div
                    className="below-editor"
                    role="region"
                    aria-label="Parameters and equations"
                    tabIndex={0}
                    hidden={drawing}
                  >
                    {!presenting && <Sliders key={opening} />}
                    <Understood />
                  </div>
                </Panel>
              </Group>
            </Panel>
            <Separator className="divider" aria-label="Width of the editor" />
            <Panel minSize={480}>{!presenting && <Results key={opening} />}</Panel>
          </Group>
        </main>
      )}
      <StatusLine />
    </>
  );
}
