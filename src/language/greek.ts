const LETTERS =
  'αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi ρrho σsigma τtau ' +
  'υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΣSigma ΦPhi ΨPsi ΩOmega';

const NAME_OF_LETTER = new Map(LETTERS.split(' ').map((entry) => [entry[0], entry.slice(1)]));

/** The spelt-out names, which are also LaTeX's commands. */
export const GREEK: ReadonlySet<string> = new Set(NAME_OF_LETTER.values());

/** The one spelling of a name: `ν`, `\nu` and `nu` all give `nu`, and `k₁` gives `k_1`. */
export function canonicalName(typed: string): string {
  if (/^\w*$/.test(typed) && !typed.includes('var')) return typed;
  return typed
    .replace(/[₀-₉ₐ-ₜᵢ-ᵪ]+/gu, '_$&')
    .normalize('NFKC')
    .replace(/\\(?:text|mathrm|rm)|[\\{}\s]/g, '')
    .replace(/(?<![a-z])var(epsilon|phi|theta|rho|kappa)/g, '$1')
    .replace(/,/g, '_')
    .replace(/[Α-ω]/g, (letter) => NAME_OF_LETTER.get(letter) ?? letter);
}
