// AssemblyScript's names for types, so that plain/kernels.ts is TypeScript too.
type i32 = number;
type f64 = number;
type StaticArray<_Element> = Float64Array;
