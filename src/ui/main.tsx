import { createRoot } from 'react-dom/client';
import { afterFirstPlot } from './chart/firstPlot.js';
import { startSession } from './document/session.js';
import { startClock } from './playback/store.js';
import { followOpenedView } from './share/view.js';
import { App } from './shell/App.js';
import { startOffline } from './shell/offline.js';
import { startShortcuts } from './shell/shortcuts.js';
import { startTheme } from './shell/theme.js';
import { startBlackBox } from './solver/blackBox.js';
import { followDocument } from './solver/controller.js';
import './styles/index.css';

startTheme();
followOpenedView();
startSession();
startClock();
startShortcuts();
followDocument(startBlackBox());
afterFirstPlot(startOffline);

const root = document.getElementById('root');
if (root) createRoot(root).render(<App />);
