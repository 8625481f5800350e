declare module '*?wasm' {
  /** The compiled module, in base 64. */
  const encoded: string;
  export default encoded;
}
