export {analyzeStudy} from "../../host/node/index.js";
