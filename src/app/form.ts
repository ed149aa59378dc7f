import {html} from "../components/dom.js";
import type {Keys} from "../engine/study/init/draft.js";
import type {Field, Section} from "./fields.js";
import {type Message, messageElement} from "./messages.js";

export type OnChoice = (key: string, keys: Keys) => void;

/** The form's elements. Only those that differ are drawn again, so that the keyboard keeps its place. */
export class Form {
  private readonly drawn = new Map<string, {field: string; element: HTMLElement}>();
  private readonly boxes = new Map<string, HTMLElement>();
  private fields: Field[] = [];

  constructor(
    private readonly parent: HTMLElement,
    private readonly onChoice: OnChoice
  ) {}

  show(sections: Section[], keys: Keys): void {
    const focused = this.parent.contains(document.activeElement) && document.activeElement!.id;
    this.fields = sections.flatMap(({fields}) => fields);
    const boxes = sections.map(({title, optional, fields}) => {
      if (!this.boxes.has(title)) this.boxes.set(title, sectionElement(title, optional));
      const box = this.boxes.get(title)!;
      if (fields.some(({key}) => key !== "motion" && key in keys)) box.setAttribute("open", "");
      arrange(box, [box.firstElementChild!, ...fields.map((field) => this.elementOf(field))]);
      return box;
    });
    arrange(this.parent, boxes);
    if (focused) document.getElementById(focused)?.focus();
  }

  /** Puts each message beside the field that it concerns, and returns those that concern none. */
  tell(messages: Message[]): Message[] {
    const fieldOf = ({key}: Message) => this.fields.find((field) => field.key === key || field.covers?.includes(key!));
    for (const field of this.fields) {
      const own = messages.filter((message) => fieldOf(message) === field);
      const {element} = this.drawn.get(field.key)!;
      element.querySelector(".messages")!.replaceChildren(...own.map(messageElement));
      element
        .querySelector("select, input[type=text]")
        ?.setAttribute("aria-invalid", `${own.some(({level}) => level === "problem")}`);
      if (own.length > 0) element.closest("details")?.setAttribute("open", "");
    }
    return messages.filter((message) => !fieldOf(message));
  }

  private elementOf(field: Field): HTMLElement {
    const description = JSON.stringify(field);
    if (this.drawn.get(field.key)?.field !== description) {
      this.drawn.set(field.key, {
        field: description,
        element: fieldElement(field, (keys) => this.onChoice(field.key, keys))
      });
    }
    return this.drawn.get(field.key)!.element;
  }
}

/** Like `replaceChildren`, but leaves in place those that are there already. */
function arrange(parent: Element, children: Element[]): void {
  for (const child of [...parent.children]) if (!children.includes(child)) child.remove();
  children.forEach(
    (child, k) => parent.children[k] === child || parent.insertBefore(child, parent.children[k] ?? null)
  );
}

function sectionElement(title: string, optional?: boolean): HTMLElement {
  return optional
    ? html`<details class="card">
        <summary><h3>${title}</h3></summary>
      </details>`
    : html`<section class="card"><h3>${title}</h3></section>`;
}

function fieldElement(field: Field, set: (keys: Keys) => void): HTMLElement {
  const id = `field-${field.key}`;
  // Messages speak of keys, so each label shows its own.
  const caption = [field.label, " ", html`<code>${field.key}</code>`];
  const isGroup = field.kind === "some" || field.kind === "names";
  return html`<div
    class="field"
    data-key=${field.key}
    role=${isGroup ? "group" : null}
    aria-labelledby=${isGroup ? `${id}-label` : null}
  >
    ${isGroup ? html`<span class="label" id="${id}-label">${caption}</span>` : html`<label class="label" for=${id}>${caption}</label>`}
    <div>
      ${control(field, id, set)}
      <div id="${id}-about">
        ${field.help ? html`<p class="help">${field.help}</p>` : ""}
        <div class="messages"></div>
      </div>
    </div>
  </div>`;
}

function control(field: Field, id: string, set: (keys: Keys) => void): HTMLElement {
  const valueOf = (event: Event) => (event.target as HTMLInputElement).value.trim();
  const setList = (list: string[]) => set({[field.key]: list.length > 0 ? list : undefined});
  switch (field.kind) {
    case "one":
      return html`<select
        id=${id}
        aria-describedby="${id}-about"
        onchange=${(event: Event) => set(field.choices[+valueOf(event)].keys)}
      >
        ${field.chosen < 0 ? html`<option selected disabled>Choose…</option>` : ""}
        ${field.choices.map(({description}, k) => html`<option value=${k} selected=${k === field.chosen}>${description}</option>`)}
      </select>`;
    case "text": {
      const onchange = (event: Event) =>
        field.isList
          ? setList(
              valueOf(event)
                .split(/\s*,\s*/)
                .filter(Boolean)
            )
          : set({[field.key]: valueOf(event) || undefined});
      return html`<input
        type="text"
        id=${id}
        aria-describedby="${id}-about"
        autocomplete="off"
        spellcheck="false"
        value=${field.value}
        onchange=${onchange}
      />`;
    }
    case "some": {
      const {chosen} = field;
      const options = [
        ...field.options,
        ...chosen.flatMap((name) =>
          field.options.some((option) => option.name === name) ? [] : {name, note: undefined}
        )
      ];
      const toggle = (name: string) =>
        setList(chosen.includes(name) ? chosen.filter((other) => other !== name) : [...chosen, name]);
      if (options.length === 0) return html`<p class="help">The table has no other columns.</p>`;
      return html`<div class="ticks">
        ${options.map(
          ({name, note}, k) =>
            html`<label
              ><input type="checkbox" id="${id}-${k}" checked=${chosen.includes(name)} onchange=${() => toggle(name)} />
              <span>${name} <small>${note}</small></span></label
            >`
        )}
      </div>`;
    }
    case "names": {
      const rename = (code: string, name: string) => {
        const names = Object.entries({...field.names, [code]: name}).filter(([, name]) => name);
        set({[field.key]: names.length > 0 ? Object.fromEntries(names) : undefined});
      };
      return html`<div class="names">
        ${field.codes.map(
          (code, k) =>
            html`<label
              >${code} is
              <input
                type="text"
                id="${id}-${k}"
                autocomplete="off"
                spellcheck="false"
                value=${field.names[code] ?? ""}
                onchange=${(event: Event) => rename(code, valueOf(event))}
            /></label>`
        )}
      </div>`;
    }
  }
}
