import { DropdownMenu } from 'radix-ui';
import { useState, type ReactElement } from 'react';
import { ExamplesMenu } from '../document/ExamplesMenu.js';
import { MyProblems } from '../document/MyProblems.js';
import { openFiles, saveFile } from '../document/transfer.js';
import { Reference } from '../reference/Reference.js';
import { ShareDialog } from '../share/ShareDialog.js';
import { useCramped } from './hooks.js';
import { Icon, IconButton, type IconName } from './Icon.js';
import { Menu } from './Menu.js';
import { present } from './presenting.js';
import { chooseTheme, useTheme } from './theme.js';

interface Command {
  readonly icon: IconName;
  readonly label: string;
  readonly hint?: string;
  readonly perform: () => void;
}

function MoreMenu({ commands }: { commands: readonly Command[] }): ReactElement {
  return (
    <Menu label="More" className="more">
      {commands.map(({ icon, label, perform }) => (
        <DropdownMenu.Item key={label} className="menu-item" onSelect={perform}>
          <Icon name={icon} />
          {label}
        </DropdownMenu.Item>
      ))}
    </Menu>
  );
}

export function TopBar(): ReactElement {
  const [picker, setPicker] = useState<HTMLInputElement | null>(null);
  const cramped = useCramped();
  const other = useTheme(({ theme }) => (theme === 'dark' ? 'light' : 'dark'));
  // On a phone both lists fold into one menu.
  const onFiles: Command[] = [
    {
      icon: 'open',
      label: 'Open',
      hint: 'Open a .pde file or a saved .zip, or attach a mesh or a table',
      perform: () => picker?.click(),
    },
    { icon: 'save', label: 'Save', hint: 'Save as a .pde file, or with attached files as a .zip', perform: saveFile },
  ];
  const onLooks: Command[] = [
    { icon: 'present', label: 'Present', perform: () => present(true) },
    {
      icon: other === 'dark' ? 'moon' : 'sun',
      label: `Switch to the ${other} theme`,
      perform: () => chooseTheme(other),
    },
  ];
  return (
    <header className="top-bar">
      <button className="primary skip" onClick={() => document.querySelector<HTMLElement>('.results')?.focus()}>
        Skip to the plots
      </button>
      <h1>
        <img src={`${import.meta.env.BASE_URL}icon.svg`} alt="" />
        <span className="wide-only">Fluxion</span>
      </h1>
      <ExamplesMenu />
      <MyProblems />
      {!cramped &&
        onFiles.map(({ icon, label, hint, perform }) => (
          <button key={label} title={hint} onClick={perform}>
            <Icon name={icon} />
            {label}
          </button>
        ))}
      <input
        ref={setPicker}
        type="file"
        accept=".pde,.zip,.msh,.csv,.tsv,.dat,.txt,text/plain"
        multiple
        hidden
        onChange={({ target }) => void openFiles([...(target.files ?? [])]).then(() => (target.value = ''))}
      />
      <span className="spacer" />
      <Reference />
      {cramped ? (
        <MoreMenu commands={[...onFiles, ...onLooks]} />
      ) : (
        onLooks.map(({ icon, label, perform }, i) => <IconButton key={i} icon={icon} label={label} onClick={perform} />)
      )}
      <ShareDialog />
    </header>
  );
}
