/** A problem's statements as a LaTeX document. */

const SPELT: Partial<Record<string, string>> = {
  '\\': 'textbackslash',
  '^': 'textasciicircum',
  '~': 'textasciitilde',
  '<': 'textless',
  '>': 'textgreater',
  '|': 'textbar',
};

/** Every character that means something to TeX is made to stand for itself. */
const asLatexText = (text: string): string =>
  text
    .replaceAll(/[\p{C}\s]+/gu, ' ')
    .replaceAll(/[\\^~<>|#$%&_{}]/g, (mark) => (SPELT[mark] ? `\\${SPELT[mark]}{}` : `\\${mark}`));

/** `formulas` are in LaTeX already. The empty group keeps a bracket at the start of one from being read as an option of `\\`. */
export function latexOf(title: string | undefined, formulas: readonly string[]): string {
  return [
    '\\documentclass{article}',
    '\\usepackage{amsmath,amssymb}',
    '\\begin{document}',
    ...(title ? [`\\section*{${asLatexText(title)}}`] : []),
    '\\begin{gather*}',
    formulas.map((formula) => `  ${/^[[*]/.test(formula) ? '{}' : ''}${formula}`).join(' \\\\\n'),
    '\\end{gather*}',
    '\\end{document}\n',
  ].join('\n');
}
