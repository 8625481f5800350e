export interface VocabularyEntry {
  readonly word: string;
  readonly kind: 'statement' | 'keyword' | 'function' | 'constant';
  readonly signature: string;
  readonly help: string;
  /** With the `${1:placeholder}` fields of an editor's snippet. */
  readonly snippet?: string;
}

/** The signature, whose first word is the entry's own; the help; the snippet. */
type Row = readonly [string, string, string?];

const STATEMENTS: readonly Row[] = [
  ['title text', 'A heading for the problem.', 'title ${1:Heat equation}'],
  ['note text', 'A line of Markdown, with $...$ maths, shown beside the plots.'],
  ['param k = 2 in [0, 10]', 'A constant with a slider.', 'param ${1:k} = ${2:1} in [${3:0}, ${4:10}]'],
  ['let f(s) = s^3 - s', 'A name for a formula, with or without arguments.', 'let ${1:a} = ${2:1}'],
  ['unknown u, V(t), c()', 'Declares unknowns: a field, a function of time alone, a constant.', 'unknown ${1:u}'],
  [
    'coordinates spherical',
    'What grad, div, lap and integral mean: cartesian, cylindrical, polar or spherical.',
    'coordinates ${1|cylindrical,polar,spherical,cartesian|}',
  ],
  ['periodic x', 'Joins the two ends of a space variable.', 'periodic ${1:x}'],
  ['domain rect(0, 0, 2, 1) - disk(1, 0.5, 0.2) as hole', 'A plane region in x and y.', 'domain ${1:disk(0, 0, 1)}'],
  ['guess u = formula', "Where Newton's method starts in a steady problem.", 'guess ${1:u} = ${2:0}'],
  ['keep u >= 0', 'The solver never evaluates or returns a negative value of this unknown.', 'keep ${1:u} >= 0'],
  [
    'exact u = formula',
    'The exact solution, for true errors. In a formula, exact(...) evaluates its argument on that solution.',
    'exact ${1:u} = ${2:0}',
  ],
  ['tol 1e-6', 'The error wanted. "tol abs=1e-8 rel=1e-6" sets the two parts apart.', 'tol ${1:1e-6}'],
  ['verify off', 'Skips the second run that checks the answer.', 'verify off'],
  ['method name option=value', 'The method in space, and its options.'],
  ['stepper name option=value', 'The method in time, and its options.'],
  ['solver name option=value', 'The linear solver, and its options.'],
  ['mesh 40', 'Intervals per variable; or "mesh x = [0, 0.3, 1]", "mesh x = s^2 for 40", "mesh size 0.05".'],
  ['output t = 0.1, 0.5', 'Times at which results are reported, besides the end.', 'output t = ${1:0.1}'],
  ['report name = formula', 'A number to follow over time.', 'report ${1:mass} = ${2:integral(u)}'],
  [
    'plot u_x in [-1, 1] color=red',
    'Draws any formula beside the unknowns. The range and the colour are optional.',
    'plot ${1:u_x}',
  ],
  [
    'study convergence mesh',
    'Runs the problem many times: "convergence" in mesh, degree, step or tol; "race"; "sweep k"; or "pin k = 2".',
    'study ${1|convergence mesh,convergence degree,convergence step,convergence tol,race,sweep,pin|}',
  ],
];

const KEYWORDS: readonly Row[] = [
  ['in [a, b]', 'The interval of a variable, or the range of a slider.', 'in [${1:0}, ${2:1}]'],
  ['at x = 0', 'Where or when a condition holds.'],
  ['on boundary', 'The part of the boundary on which a condition holds.'],
  ['for t <= 0', 'Makes a statement the history of a delay equation.'],
  ['where x < 0', 'Narrows a condition to part of a boundary.'],
  ['boundary', 'The whole boundary.'],
  ['left', 'The side where the first variable is least.'],
  ['right', 'The side where the first variable is greatest.'],
  ['bottom', 'The side where the second variable is least.'],
  ['top', 'The side where the second variable is greatest.'],
  ['front', 'The side where the third variable is least.'],
  ['back', 'The side where the third variable is greatest.'],
  ['as name', "Names a shape's part of the boundary."],
  ['step 1', "The spacing of a slider's values."],
  ['and', 'True where both comparisons are.'],
  ['or', 'True where either comparison is.'],
  ['not', 'True where the comparison is false.'],
];

const FUNCTIONS: readonly Row[] = [
  ['sin(x)', 'Sine, in radians.'],
  ['cos(x)', 'Cosine, in radians.'],
  ['tan(x)', 'Tangent, in radians.'],
  ['asin(x)', 'Inverse sine.'],
  ['acos(x)', 'Inverse cosine.'],
  ['atan(x)', 'Inverse tangent.'],
  ['atan2(y, x)', 'The angle of the point (x, y), from -pi to pi.'],
  ['sinh(x)', 'Hyperbolic sine.'],
  ['cosh(x)', 'Hyperbolic cosine.'],
  ['tanh(x)', 'Hyperbolic tangent.'],
  ['sech(x)', '1/cosh(x).'],
  ['cot(x)', '1/tan(x).'],
  ['sec(x)', '1/cos(x).'],
  ['csc(x)', '1/sin(x).'],
  ['coth(x)', '1/tanh(x).'],
  ['asinh(x)', 'Inverse hyperbolic sine.'],
  ['acosh(x)', 'Inverse hyperbolic cosine.'],
  ['atanh(x)', 'Inverse hyperbolic tangent.'],
  ['exp(x)', 'e to the power x.'],
  ['log(x)', "Natural logarithm. After a slider's range, log makes the slider logarithmic."],
  ['ln(x)', 'Natural logarithm.'],
  ['log10(x)', 'Logarithm to base 10.'],
  ['log2(x)', 'Logarithm to base 2.'],
  ['sqrt(x)', 'Square root.'],
  ['abs(x)', 'Absolute value.'],
  ['sign(x)', '-1, 0 or 1.'],
  ['min(a, b)', 'The least of its arguments.'],
  ['max(a, b)', 'The greatest of its arguments.'],
  ['floor(x)', 'The greatest whole number not above x.'],
  ['ceil(x)', 'The least whole number not below x.'],
  ['mod(a, b)', 'The remainder of a/b, with the sign of b.'],
  ['erf(x)', 'The error function.'],
  ['erfc(x)', '1 - erf(x), accurate for large x.'],
  ['heaviside(x)', '0 below zero, 1 above it, and 1/2 at zero.'],
  ['besselj(n, x)', 'Bessel function of the first kind, of order n.'],
  ['if(condition, a, b)', 'a where the condition holds, and b elsewhere.'],
  ['sum(k, first, last, term)', 'The sum of a term over whole numbers k.'],
  ['noise(seed)', 'A smooth, repeatable random field with values in [-1, 1].'],
  ['table("k.csv", x)', 'Measured data from an attached file, linear between its rows.', 'table("${1:k.csv}")'],
  ['diff(u, x, order)', 'A derivative. The order may be left out.'],
  ['grad(u)', 'The gradient.'],
  ['div(flux)', 'The divergence. The flux stays continuous where a coefficient jumps.'],
  ['lap(u)', 'The Laplacian, div(grad(u)).'],
  ['dot(a, b)', 'The scalar product of two vectors.'],
  ['norm(a)', 'The length of a vector.'],
  ['outer(a, b)', 'The matrix with entries a[i]*b[j].'],
  ['dn(u)', 'The derivative along the outward normal.'],
  ['integral(formula)', 'The integral over the domain, weighted by r or r^2 in radial coordinates.'],
  ['maximum(formula)', 'The greatest value over the domain.'],
  ['minimum(formula)', 'The least value over the domain.'],
  ['jump(u)', 'At an interface: the value on the right less the value on the left.'],
  ['polygon((x1, y1), (x2, y2), (x3, y3))', 'A shape for domain, given by its corners.'],
  ['rect(x0, y0, x1, y1)', 'A shape for domain, given by two opposite corners.'],
  ['disk(cx, cy, r)', 'A shape for domain, given by its centre and radius.'],
];

const CONSTANTS: readonly Row[] = [
  ['pi', '3.14159…'],
  ['e', '2.71828…'],
  ['normal', 'The outward unit normal, in a boundary condition.'],
];

function entries(kind: VocabularyEntry['kind'], rows: readonly Row[]): VocabularyEntry[] {
  return rows.map(([signature, help, given]) => {
    const [word] = signature.split(/[ (]/);
    const snippet = given ?? (kind === 'function' ? `${word}($1)` : undefined);
    return { word, kind, signature, help, ...(snippet === undefined ? {} : { snippet }) };
  });
}

/** The words of the language, for completion, hover help and highlighting. */
export const VOCABULARY: readonly VocabularyEntry[] = [
  ...entries('statement', STATEMENTS),
  ...entries('keyword', KEYWORDS),
  ...entries('function', FUNCTIONS),
  ...entries('constant', CONSTANTS),
];
