// An independent MAVLink implementation. For each message given, prints how it reads our frame, and its own frames for the same fields.
// With a passphrase too, it checks our signature and signs a frame of its own.
const { minimal, common, standard, MavLinkPacketSignature, MavLinkPacketSplitter, MavLinkPacketParser, MavLinkProtocolV1, MavLinkProtocolV2 } = require("node-mavlink");

const registry = { ...minimal.REGISTRY, ...standard.REGISTRY, ...common.REGISTRY };
const splitter = new MavLinkPacketSplitter();
const passphrase = process.argv[3];

function sign(packet, message) {
  const key = MavLinkPacketSignature.key(passphrase);
  const protocol = new MavLinkProtocolV2(7, 8, MavLinkProtocolV2.IFLAG_SIGNED);
  const frame = protocol.sign(protocol.serialize(message, 9), 2, key).toString("hex");
  return { matches: packet.signature.matches(key), timestamp: packet.signature.timestamp, frame };
}

splitter.pipe(new MavLinkPacketParser()).on("data", (packet) => {
  const type = registry[packet.header.msgid];
  const message = packet.protocol.data(packet.payload, type);
  const fields = Object.fromEntries(type.FIELDS.map((field) => [field.source.replaceAll("_", ""), `${message[field.name]}`]));
  const frames = [MavLinkProtocolV2, MavLinkProtocolV1].map((Protocol) => new Protocol(7, 8).serialize(message, 9).toString("hex"));
  console.log(JSON.stringify({ name: type.MSG_NAME.replaceAll("_", ""), fields, frames, signed: passphrase && sign(packet, message) }));
});

splitter.end(Buffer.from(process.argv[2], "hex"));
