/** Nothing that carries meaning is a background, as browsers leave those out when they print. */
import { type Markup, markup } from './markup.js';

export const STYLE: Markup = /* @__PURE__ */ markup`
:root {
  --paper: #fff; --ink: #1b1f24; --faint: #59626d; --rule: #d9dee4; --wash: #f5f7f9;
  --red: #b3261e; --red-wash: #fdf0ee; --amber: #8a5a00; --amber-bar: #eab040; --amber-wash: #fdf6e3;
  --green: #1a7340; --green-wash: #edf8f1; --blue: #1f5fa8; --blue-wash: #eef4fb;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    color-scheme: dark;
    --paper: #15181c; --ink: #e7eaee; --faint: #a0aab6; --rule: #353c45; --wash: #1e2228;
    --red: #ff8f85; --red-wash: #33201f; --amber: #eac069; --amber-bar: #b98a22; --amber-wash: #2e2818;
    --green: #6fd39a; --green-wash: #182b20; --blue: #8dbcf2; --blue-wash: #1a2533;
  }
}
.error { --tone: var(--red); --bar: var(--red); --tint: var(--red-wash) }
.warning { --tone: var(--amber); --bar: var(--amber-bar); --tint: var(--amber-wash) }
.ok { --tone: var(--green); --bar: var(--green); --tint: var(--green-wash) }
.note { --tone: var(--blue); --bar: var(--blue); --tint: var(--blue-wash) }
.none { --tone: var(--faint) }

* { box-sizing: border-box; margin: 0; padding: 0 }
html { font: 100%/1.5 system-ui, "Segoe UI", Roboto, Helvetica, Arial, sans-serif; -webkit-text-size-adjust: 100% }
body { max-width: 60rem; margin: auto; padding: 2.5rem 2rem; background: var(--paper); color: var(--ink); overflow-wrap: anywhere }
code, pre, .excerpt { font-family: ui-monospace, Menlo, Consolas, "Liberation Mono", monospace }
code { font-size: .92em; font-weight: 400; unicode-bidi: isolate; white-space: pre-wrap }
b, h1, h2, h3 { font-weight: 600 }
a { color: inherit; text-decoration-color: var(--faint); text-decoration-thickness: 1px; text-underline-offset: .2em }
section { margin-top: 2.5rem }
h2 { margin-bottom: .6rem; font-size: 1.25rem }
small, .place, .legend, .rest, .axis, footer { color: var(--faint); font-size: .875rem }
.rest, .clean { margin-top: .9rem }
.clean b { color: var(--tone) }
footer { margin-top: 3rem; padding-top: 1rem; border-top: 1px solid var(--rule) }
.badge { padding: 0 .5em; border: 1px solid; border-radius: 1em; color: var(--tone); font-size: .75rem; white-space: nowrap }

header { padding-left: 1.1rem; border-left: .35rem solid var(--bar) }
.subject { color: var(--faint) }
h1 { margin: .1rem 0 .3rem; font-size: 2rem; line-height: 1.2; letter-spacing: -.01em }
.figures { display: flex; flex-wrap: wrap; gap: .75rem; margin-top: 1.5rem; font-size: .875rem }
.figures div { flex: 1 1 8rem; padding: .7rem 1rem; border: 1px solid var(--rule); border-radius: .5rem }
.figures dd { color: var(--faint) }
.figures b { display: block; color: var(--tone); font-size: 1.6rem; line-height: 1.25; white-space: nowrap }
aside { margin-top: .75rem; padding: .7rem 1rem; border: 1px solid var(--bar); border-radius: .5rem; background: var(--tint); font-size: .9375rem }

table { width: 100%; border-collapse: collapse }
th, td { padding: .5rem 1rem .5rem 0; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: baseline }
th { color: var(--faint); font-size: .8125rem; font-weight: 400; white-space: nowrap }
.number { width: 2.2rem; color: var(--faint); font-weight: 400; white-space: nowrap }
.fault small { display: block }
.fault .badge { margin-left: .3rem }
.field { width: 24% }
.count { width: 7rem; padding-right: 0; text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums }
.count svg { display: block; width: 100%; height: .3rem; margin-top: .25rem; fill: var(--bar); transform: scaleX(-1) }

.legend span { white-space: nowrap }
.legend span::before { content: ""; display: inline-block; height: .8em; margin: 0 .3em 0 .1em; border-left: .45em solid var(--bar) }
figure { margin-top: .9rem }
figcaption, .axis { display: flex; flex-wrap: wrap; justify-content: space-between; align-items: baseline; column-gap: 1rem }
figcaption span { font-size: .875rem }
figure svg { display: block; width: 100%; height: 2.4rem; margin-top: .2rem; padding-top: .2rem; border: solid var(--rule); border-width: 0 1px 1px; background: var(--wash) }
figure path { fill: var(--bar) }
.unread { fill: var(--rule) }
.axis { font-size: .75rem }

article { margin-top: 1rem; padding: 1.1rem 1.25rem; border: 1px solid var(--rule); border-radius: .5rem; scroll-margin-top: 1rem }
article:target { border-color: var(--bar) }
.heading { margin-bottom: .6rem }
.heading p { color: var(--faint); font-size: .875rem }
.heading .badge { margin-right: .3rem }
h3 { margin-bottom: .1rem; font-size: 1.125rem }
h3 .number { margin-right: .3rem }
.fix { margin-top: .6rem; padding: .55rem .8rem; border-left: .2rem solid var(--green); background: var(--green-wash) }
.facts { display: grid; grid-template-columns: max-content 1fr; gap: .15rem 1rem; margin-top: .8rem; font-size: .875rem }
.facts dt, .facts span { color: var(--faint) }
h4 { margin-top: 1rem; color: var(--faint); font-size: .75rem; letter-spacing: .05em; text-transform: uppercase }
li { margin-top: .4rem; padding-top: .5rem; border-top: 1px solid var(--rule); list-style: none }
li + li { margin-top: .8rem }
.place b { color: var(--ink) }
.excerpt { display: flex; gap: .8rem; margin: .3rem 0; padding: .4rem .7rem; border-radius: .3rem; background: var(--wash); font-size: .8125rem }
.excerpt span { color: var(--faint); white-space: nowrap; user-select: none }
pre { min-width: 0; white-space: pre-wrap; word-break: break-all }
mark { display: inline-block; border-bottom: 2px solid var(--bar); background: color-mix(in srgb, var(--bar) 18%, transparent); color: inherit; font-weight: 700; line-height: 1.3 }
mark:empty::before { content: " " }

@media screen and (max-width: 40rem) {
  body { padding: 1.25rem 1rem }
  h1 { font-size: 1.5rem }
  article { padding: .9rem }
  thead, td.field:empty { display: none }
  tr { display: grid; grid-template-columns: 1.9rem 1fr 4.5rem; padding: .5rem 0; border-bottom: 1px solid var(--rule) }
  td, td.number, td.field, td.count { width: auto; padding: 0; border: 0 }
  td.field { grid-area: 2 / 2 }
  .facts { display: block }
  .excerpt span { display: none }
}
@page { margin: 16mm 15mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif } }
@media print {
  html { font-size: 10pt }
  body { max-width: none; padding: 0 }
  a { text-decoration: none }
  tr, figure, li, .intro, .figures, footer { break-inside: avoid }
  h2, h4, .legend, .intro { break-after: avoid }
  article { padding: .8rem 0 0; border-width: 2px 0 0; border-radius: 0; border-color: var(--ink) }
  .excerpt { border: 1px solid var(--rule) }
}
`;
