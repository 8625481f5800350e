/** The embedded view. It stores nothing, and loads neither the editor nor the offline copy. */
import { createRoot } from 'react-dom/client';
import { decodeLink } from '../../files/link.js';
import { replaceDocument } from '../document/store.js';
import { startClock } from '../playback/store.js';
import { followOpenedView } from '../share/view.js';
import { startTheme } from '../shell/theme.js';
import { followDocument } from '../solver/controller.js';
import '../styles/index.css';
import { Embedded } from './Embedded.js';
import { startMessages, tell } from './messages.js';

const NO_LINK = 'This address holds no problem. Open one in Fluxion, and take the snippet from Share.';

const root = createRoot(document.getElementById('root') ?? document.body);
const link = decodeLink(location.hash);

startTheme(new URLSearchParams(location.search).get('theme'));
startMessages();
addEventListener('hashchange', () => location.reload());

if (link.kind === 'problem') {
  followOpenedView();
  replaceDocument(link.text, { files: link.files, openedView: link.view });
  startClock();
  followDocument();
  root.render(<Embedded />);
} else {
  const message = link.kind === 'broken' ? link.message : NO_LINK;
  tell({ type: 'error', message });
  root.render(
    <p className="placeholder" role="alert">
      {message}
    </p>,
  );
}
