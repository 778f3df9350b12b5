import { useState } from "react";
import type { Result } from "../../../engine/diagnostic.ts";
import { formatSize } from "../../../engine/limits.ts";
import type { Wire } from "../../../worker/api.ts";
import { currentRequest, VALIDATION_LIMIT, validator } from "../../state/engine.ts";
import { copyAndSay } from "../../state/exporting.ts";
import { checkOf } from "../../state/payload.ts";
import { replacePayload } from "../../state/replacing.ts";
import { useStore } from "../../state/store.ts";

export default function BytesPanel() {
  const report = useStore((state) => checkOf(state)?.value);
  const wire = report?.wire;
  return (
    <div className="bytes-panel">
      {wire ? (
        <WireTable wire={wire} />
      ) : (
        <div className="empty">
          <p>
            {report?.protobuf.reason
              ? `The payload has no protobuf bytes. ${report.protobuf.reason}`
              : "A payload that protobuf parses shows its bytes here."}
          </p>
        </div>
      )}
      <div className="scroll side">
        {wire && (
          <div className="side-actions">
            <p>
              <strong>{formatSize(wire.bytes)}</strong> as protobuf,{" "}
              <strong>{formatSize(wire.jsonBytes)}</strong> as minified JSON
              {report.count > 1 && " (the first payload)"}
            </p>
            <span className="spacer" />
            <button
              type="button"
              className="button outlined"
              onClick={() => copyAndSay(wire.hex, "the bytes as hex")}
            >
              Copy hex
            </button>
            <button
              type="button"
              className="button outlined"
              onClick={() => copyAndSay(wire.base64, "the bytes as base64")}
            >
              Copy base64
            </button>
          </div>
        )}
        <Decoder />
      </div>
    </div>
  );
}

function WireTable({ wire }: { wire: Wire }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it
    <section className="scroll" aria-label="Bytes by field" tabIndex={0}>
      <table>
        <thead>
          <tr>
            <th>Field</th>
            <th>Wire type</th>
            <th>Value</th>
            <th>Bytes</th>
          </tr>
        </thead>
        <tbody>
          {[...wire.rows.entries()].map(
            ([position, { depth, number, name, wireType, value, head, payload }]) => (
              <tr key={position}>
                <td style={{ paddingLeft: `${0.75 + depth}rem` }}>
                  <span className="muted">{number}</span> {name}
                </td>
                <td className="muted">{wireType}</td>
                <td>{value}</td>
                <td className="bytes">
                  <b>{head}</b> {payload}
                </td>
              </tr>
            ),
          )}
        </tbody>
      </table>
      {wire.bytes === 0 && (
        <p className="menu-note">No bytes: protobuf leaves out fields that have their zero value.</p>
      )}
      {wire.isCutShort && <p className="menu-note">Only the first {wire.rows.length} fields are listed.</p>}
    </section>
  );
}

function Decoder() {
  const [text, setText] = useState("");
  const [decoded, setDecoded] = useState<Result<string>>();
  const decode = async (typed: string) => {
    setText(typed);
    setDecoded(await validator.run("decode", { request: currentRequest(), text: typed }, VALIDATION_LIMIT));
  };
  const { value, diagnostics = [] } = (text.trim() && decoded) || {};
  return (
    <div className="decoder">
      <textarea
        aria-label="Bytes to decode"
        placeholder="Paste hex or base64 to decode it to JSON."
        rows={2}
        spellCheck={false}
        value={text}
        onChange={(event) => decode(event.target.value)}
      />
      <div role="status">
        {diagnostics.map(({ message }) => (
          <p key={message} className="problem">
            {message}
          </p>
        ))}
      </div>
      {value !== undefined && (
        <>
          <pre>{value}</pre>
          <button type="button" className="button outlined" onClick={() => replacePayload(value)}>
            Use as payload
          </button>
        </>
      )}
    </div>
  );
}
