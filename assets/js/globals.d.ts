// What the plain scripts, Dash and Plotly put on the page.

declare const dmimo: {
  element<Tag extends keyof HTMLElementTagNameMap>(
    tag: Tag,
    properties?: Partial<HTMLElementTagNameMap[Tag]>,
    ...children: (Node | string)[]
  ): HTMLElementTagNameMap[Tag];
  on<Type extends keyof DocumentEventMap>(
    type: Type,
    selector: string,
    handle: (target: HTMLElement, event: DocumentEventMap[Type]) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
  post(route: string, body: object): Promise<Response>;
  download(name: string, href: string): void;
  notify(text: string, kind?: "info" | "error"): void;
  design: {
    current: { scenario: { background?: string } & Record<string, any> };
    edit(edit: object, options?: { accepted?: () => void; refused?: (message: string) => void }): void;
    isOpen(panel: string): boolean;
    showControls(controls: object, step: object): void;
    showFlags(flags: Record<string, boolean>): void;
    showNodes(rates: string[]): void;
  };
};

interface DocumentEventMap {
  "map-drawn": Event;
  "map-edit": CustomEvent<{ action: string; kind?: string }>;
}

declare const dash_clientside: { set_props(id: string, props: object): void };

interface Figure {
  data: Record<string, any>[];
  layout: Record<string, any>;
}

type Plot = HTMLElement & Figure & { _fullLayout: Record<string, any> };

declare const Plotly: {
  react(plot: Plot, data: Figure["data"], layout: Figure["layout"]): Promise<Plot>;
  toImage(figure: Figure, options: { format: string; scale: number; width: number; height: number }): Promise<string>;
};
