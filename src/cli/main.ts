import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { asJson, codeOf, EXIT_CODES, messageOf, resultOfFault, UsageError } from './outcome.js';
import type { SolveFlags } from './solve.js';

/** What the launcher knows of where Fluxion is installed. */
export interface Installation {
  readonly version: string;
  /** The folder of the built page. */
  readonly site: string;
}

const DEFAULT_PORT = 7311;
const SETTING = /^\s*([^=\s]+)\s*=\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*$/i;

function addSetting(argument: string, earlier: SolveFlags['set'] = {}): SolveFlags['set'] {
  const [, name, value] = SETTING.exec(argument) ?? [];
  if (!Number.isFinite(Number(value))) {
    throw new InvalidArgumentError('Give one name and one number to each --set, as in --set k=0.5 --set eps=1e-3.');
  }
  return { ...earlier, [name]: Number(value) };
}

function parsePort(argument: string): number {
  if (/^\d+$/.test(argument) && Number(argument) <= 65535) return Number(argument);
  throw new InvalidArgumentError('A port is a whole number from 0 to 65535.');
}

const SOLVE_HELP = `
Examples:
  fluxion solve heat.pde
  fluxion solve burgers.pde --set eps=1e-4 --json
  fluxion solve plate.pde --vtu plate.vtu --csv plate.csv

Exit code: 0 solved, 1 the solver gave up, 2 the problem or the command is wrong.`;

/** Runs the command and resolves to its exit code. Each command loads its own code, so that the others start quickly. */
async function dispatch(args: readonly string[], { version, site }: Installation): Promise<number> {
  let exitCode = 0;
  const program = new Command('fluxion')
    .description('A PDE workbench: type an equation, watch it solved to a tolerance, share the link.')
    .version(version, '-v, --version', 'print the version')
    .showHelpAfterError('Run "fluxion help" for the commands and their options.')
    .exitOverride();

  program
    .command('solve')
    .description('solve a problem and print its results')
    .argument('<file>', 'a .pde file, or - for standard input')
    .option('--json', 'print one JSON object instead of a table')
    .option('--set <name=value>', 'replace the value of a param; may be repeated', addSetting)
    .option('--csv <file>', 'write the solution at the output times as CSV')
    .option('--reports <file>', 'write the reports at the output times as CSV')
    .option('--vtu <file>', 'write the solution for ParaView')
    .option('--tables <file>', 'write the table of each study as CSV')
    .addHelpText('after', SOLVE_HELP)
    .action(async (file: string, flags: SolveFlags) => {
      const { solveFile } = await import('./solve.js');
      exitCode = await solveFile(file, flags);
    });

  program
    .command('serve')
    .description('serve the workbench to the browsers of this machine')
    .option('-p, --port <number>', `0 for any free port (default: ${DEFAULT_PORT}, or a free one)`, parsePort)
    .action(async ({ port }: { port?: number }) => {
      const { serveSite } = await import('./serve.js');
      const { address } = await serveSite(site, port === undefined ? [DEFAULT_PORT, 0] : [port]);
      process.stdout.write(`Fluxion is at ${address}\nPress Ctrl+C to stop.\n`);
    });

  await program.parseAsync(args, { from: 'user' });
  return exitCode;
}

/** Resolves to the exit code. The caller sets it and does not exit, so that a pipe receives all of a long output. */
export async function main(args: readonly string[], installation: Installation): Promise<number> {
  process.stdout.on('error', (fault) => {
    // A reader such as `head` may close the pipe early.
    if (codeOf(fault) === 'EPIPE') return;
    process.stderr.write(`fluxion: cannot write the output: ${fault.message}\n`);
    process.exit(EXIT_CODES.failed);
  });
  try {
    return await dispatch(args, installation);
  } catch (fault) {
    const alreadyPrinted = fault instanceof CommanderError;
    if (alreadyPrinted && fault.exitCode === 0) return 0;
    const status = alreadyPrinted || fault instanceof UsageError ? 'invalid' : 'failed';
    const message = messageOf(fault).replace(/^error: /, '');
    if (args.includes('--json')) process.stdout.write(asJson(resultOfFault(status, message)));
    else if (!alreadyPrinted) process.stderr.write(`fluxion: ${message}\n`);
    return EXIT_CODES[status];
  }
}
