import {serve} from "../host/browser/serve.js";
import {appJobs} from "./jobs.js";

serve(appJobs);
