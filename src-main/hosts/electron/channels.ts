export const REQUEST_CHANNEL = 'stillwave:request';
export const EVENT_CHANNEL = 'stillwave:event';
