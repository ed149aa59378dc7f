import "../../host/node/worker.js";
