import { createRoot } from 'react-dom/client';
import { startSession } from './document/session.js';
import { startClock } from './playback/store.js';
import { App } from './shell/App.js';
import { startShortcuts } from './shell/shortcuts.js';
import { startTheme } from './shell/theme.js';
import { followDocument } from './solver/controller.js';
import './styles/base.css';
import './styles/shell.css';
import './styles/problem.css';
import './styles/results.css';
import './styles/map.css';

startTheme();
startSession();
startClock();
startShortcuts();
followDocument();

const root = document.getElementById('root');
if (root) createRoot(root).render(<App />);
