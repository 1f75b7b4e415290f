import type { Connection, MessageStrategy, ResponseMessage } from 'vscode-languageserver';
import { load } from '../../lazy-modules.ts';
import type { Inbox } from './inbox.ts';

/** A connection on standard input and output that tells the inbox what arrives, and takes only `exit` after `shutdown`. */
export function connect(inbox: Inbox): Connection {
  const { ErrorCodes, Message, StreamMessageWriter, createConnection } = load('vscode-languageserver/node');
  const writer = new StreamMessageWriter(process.stdout);
  let isShutDown = false;
  const messageStrategy: MessageStrategy = {
    handleMessage(message, handle) {
      inbox.noteArrival();
      if (!isShutDown) {
        isShutDown = Message.isRequest(message) && message.method === 'shutdown';
        return handle(message);
      }
      if (Message.isNotification(message) && message.method === 'exit') return handle(message);
      if (!Message.isRequest(message)) return;
      const error = { code: ErrorCodes.InvalidRequest, message: `${message.method} came after shutdown.` };
      const refusal: ResponseMessage = { jsonrpc: '2.0', id: message.id, error };
      return writer.write(refusal);
    },
  };
  // The library ends the process when its input ends only if it gets the stream itself, which its types do not allow
  // beside a writer.
  const connection = createConnection(process.stdin as never, writer, { messageStrategy });
  process.stdin.on('data', () => inbox.noteArrival());
  return connection;
}
