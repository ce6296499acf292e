import { drawCharts } from "./charts.ts";

drawCharts();
