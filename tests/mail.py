import email
import email.policy
import socket

from aiosmtpd.controller import Controller


class MailServer:
    """A real SMTP server on loopback. It can refuse, and drop the connection at several points."""

    def __init__(self):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.envelopes, self.refused, self.dropped, self.unconfirmed = [], set(), set(), set()
        self.refuses_senders = self.drops_at_goodbye = False
        self.room = None  # how many more messages it takes before it turns everyone away
        self.controller = None

    def start(self):
        self.controller = Controller(self, hostname="127.0.0.1", port=self.port, server_hostname="mail.test")
        self.controller.start()

    def stop(self):
        if self.controller:
            self.controller.stop()
        self.controller = None

    def take(self):
        """The messages that have come since the last call, by recipient."""
        taken, self.envelopes = self.envelopes, []
        parsed = {x.rcpt_tos[0]: email.message_from_bytes(x.content, policy=email.policy.default) for x in taken}
        assert [recipient for x in taken for recipient in x.rcpt_tos] == list(parsed)
        return parsed

    async def handle_MAIL(self, server, session, envelope, address, options):
        if self.room == 0:
            server.transport.abort()
        if self.refuses_senders:
            return "530 Log in first"
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.refused:
            return "550 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        (address,) = envelope.rcpt_tos
        if address not in self.dropped:
            self.envelopes.append(envelope)
        if address in self.dropped | self.unconfirmed:
            server.transport.abort()
        if self.room:
            self.room -= 1
        return "250 OK"

    async def handle_QUIT(self, server, session, envelope):
        if self.drops_at_goodbye:
            server.transport.abort()
        return "221 Bye"
