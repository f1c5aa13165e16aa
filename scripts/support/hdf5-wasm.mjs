const START = 'function findWasmBinary(){return binaryDecode(';
const END = ')}function getBinarySync(';

/**
 * h5wasm holds its WebAssembly as a string of 4 MB in its script, which every worker would have to parse and decode.
 * In the built site it is a file of its own. The build fails if a new h5wasm is laid out otherwise.
 */
export function hdf5Wasm() {
  return {
    name: 'hdf5-wasm',
    apply: 'build',
    transform: {
      filter: { id: /h5wasm\/dist\/esm\/hdf5_util\.js$/ },
      handler(code) {
        const [from, to] = [code.indexOf(START), code.lastIndexOf(END)];
        if (from < 0 || to < from) this.error('The WebAssembly of h5wasm was not found in its script.');
        const { value } = this.parse(`(${code.slice(from + START.length, to)})`, { preserveParens: false }).body[0]
          .expression;
        // As its own decoder does: a character past 255 stands for a zero.
        const source = Uint8Array.from({ length: value.length }, (_, i) =>
          value.charCodeAt(i) > 255 ? 0 : value.charCodeAt(i),
        );
        if (!WebAssembly.validate(source)) this.error('The WebAssembly of h5wasm could not be decoded.');
        const file = this.emitFile({ type: 'asset', name: 'hdf5.wasm', source });
        const fetching = `function findWasmBinary(){return fetch(import.meta.ROLLUP_FILE_URL_${file}).then((response) => response.arrayBuffer()`;
        return { code: code.slice(0, from) + fetching + code.slice(to), map: null };
      },
    },
  };
}
