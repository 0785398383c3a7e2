import { notifications } from '@mantine/notifications';

const closeButtonProps = { 'aria-label': 'Dismiss' };

export function notifyDone(title: string, message: string): void {
  notifications.show({ title, message, color: 'teal', withBorder: true, role: 'status', closeButtonProps });
}

export function notifyWarning(title: string, message: string): void {
  notifications.show({
    title,
    message,
    color: 'orange',
    withBorder: true,
    autoClose: 8000,
    closeButtonProps,
  });
}
