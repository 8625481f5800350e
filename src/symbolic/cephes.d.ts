declare module 'cephes' {
  const cephes: { readonly compiled: Promise<void>; readonly jv: (order: number, x: number) => number };
  export default cephes;
}
