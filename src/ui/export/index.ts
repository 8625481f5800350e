export { saveCsv, saveLatex, saveReports, saveStudy, saveVtu } from './numbers.js';
export { savePng, saveSvg, saveVideo } from './pictures.js';
