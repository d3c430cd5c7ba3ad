/** The package's version. A test keeps it equal to that in package.json. */
export const version: string = "0.1.0";
