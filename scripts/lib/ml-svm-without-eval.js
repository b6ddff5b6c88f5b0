// ml-svm brings ml-matrix 5, which builds its methods with eval as it loads. The window's content security policy
// forbids that. All that ml-svm needs of it is a table to hold kernel values, so the bundles get just that.
const ID = '\0kernel-table';
const SOURCE = `export function Matrix(rowCount, columnCount) {
  return Array.from({ length: rowCount }, () => new Float64Array(columnCount));
}`;

export function mlSvmWithoutEval() {
  return {
    name: 'ml-svm-without-eval',
    enforce: 'pre',
    resolveId: (name, importer) => (name === 'ml-matrix' && importer?.includes('ml-kernel') ? ID : null),
    load: (id) => (id === ID ? SOURCE : null),
  };
}
