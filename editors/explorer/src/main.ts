// Starts the page: on the data inside a report, or on what an editor sends.

import { App } from "./app";
import { type Choices, FIRST_CHOICES } from "./context";
import type { Data } from "./data";
import type { HostMessage, PageMessage } from "./host";
import { choicesInAddress, recordInAddress } from "./address";

interface Webview {
  postMessage(message: PageMessage): void;
  getState(): Partial<Choices> | undefined;
  setState(state: Choices): void;
}

declare const acquireVsCodeApi: () => Webview;

const embedded = document.getElementById("data");
if (embedded?.textContent) startReport(JSON.parse(embedded.textContent) as Data, embedded.dataset);
else startPanel(acquireVsCodeApi());

/** `line` and `column` are where the cursor was, if an editor asked for the report. */
function startReport(data: Data, { line, column }: DOMStringMap): void {
  const app = new App({ ...FIRST_CHOICES, ...choicesInAddress() }, { save: recordInAddress });
  app.setData(data);
  if (line && location.hash === "") app.followCursor({ line: +line, column: Number(column) });
  addEventListener("popstate", () => app.open(choicesInAddress()));
}

function startPanel(webview: Webview): void {
  const app = new App(
    { ...FIRST_CHOICES, ...webview.getState() },
    {
      save: (choices) => webview.setState(choices),
      post: (message) => webview.postMessage(message),
    },
  );
  addEventListener("message", (event: MessageEvent<HostMessage>) => receive(app, event.data));
  webview.postMessage({ type: "ready" });
}

function receive(app: App, message: HostMessage): void {
  switch (message.type) {
    case "data":
      app.setData(message.data as Data, message.lexer);
      break;
    case "scanned":
      app.scanned(message.text, message.scan);
      break;
    case "error":
      app.showError(message.message);
      break;
    case "cursor":
      app.followCursor(message.place);
      break;
    case "show": {
      const { view, state, input } = message;
      app.open({
        view,
        ...(state !== undefined && { state }),
        ...(input !== undefined && { input, step: 0 }),
      });
      break;
    }
  }
}
