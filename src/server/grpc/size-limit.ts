import { ServerInterceptingCall, type ServerInterceptor } from '@grpc/grpc-js';

/**
 * grpc-js refuses a large message from its length alone, but cannot name our setting. It sends that status on the
 * innermost call, beneath every interceptor, so this one must come first and wraps that call's own method.
 */
export function nameSizeLimit(maxMessageMib: number): ServerInterceptor {
  return (_method, call) => {
    const sendStatus = call.sendStatus.bind(call);
    call.sendStatus = (status) => {
      const isTooLarge = /^Received message .*larger than/.test(status.details);
      const details = `the request is too large (maxMessageMib is ${maxMessageMib}): ${status.details}`;
      sendStatus(isTooLarge ? { ...status, details } : status);
    };
    return new ServerInterceptingCall(call);
  };
}
