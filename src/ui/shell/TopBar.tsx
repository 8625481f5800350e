import { useRef, type ReactElement } from 'react';
import { DraftsDialog, ExamplesMenu } from '../document/DocumentMenus.js';
import { openFiles, saveFile, share } from '../document/transfer.js';
import { Icon, IconButton } from './Icon.js';
import { chooseTheme, useTheme } from './theme.js';

export function TopBar(): ReactElement {
  const picker = useRef<HTMLInputElement>(null);
  const other = useTheme(({ theme }) => (theme === 'dark' ? 'light' : 'dark'));
  return (
    <header className="top-bar">
      <h1>
        <img src={`${import.meta.env.BASE_URL}icon.svg`} alt="" />
        <span className="wide-only">Fluxion</span>
      </h1>
      <ExamplesMenu />
      <DraftsDialog />
      <button
        title="Open a .pde file or a saved .zip, or attach a Gmsh .msh file"
        onClick={() => picker.current?.click()}
      >
        <Icon name="open" />
        <span className="wide-only">Open</span>
      </button>
      <input
        ref={picker}
        type="file"
        accept=".pde,.zip,.msh,.txt,text/plain"
        multiple
        hidden
        onChange={({ target }) => void openFiles([...(target.files ?? [])]).then(() => (target.value = ''))}
      />
      <button title="Save as a .pde file, or with attached files as a .zip" onClick={saveFile}>
        <Icon name="save" />
        <span className="wide-only">Save</span>
      </button>
      <span className="spacer" />
      <IconButton
        icon={other === 'dark' ? 'moon' : 'sun'}
        label={`Switch to the ${other} theme`}
        onClick={() => chooseTheme(other)}
      />
      <button className="primary" title="Copy a link to this problem" onClick={() => void share()}>
        <Icon name="link" />
        <span className="wide-only">Share</span>
      </button>
    </header>
  );
}
