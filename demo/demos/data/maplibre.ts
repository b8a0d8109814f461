// MapLibre, ready to use. It is given its worker as text, since a dev server would add its own client to the file.
import { setWorkerUrl } from 'maplibre-gl';
import 'maplibre-gl/dist/maplibre-gl.css';
import worker from 'maplibre-gl/dist/maplibre-gl-worker.mjs?raw';

setWorkerUrl(URL.createObjectURL(new Blob([worker], { type: 'text/javascript' })));

export { Map as MapLibre } from 'maplibre-gl';
