import gc

from django.apps import AppConfig


class PortalConfig(AppConfig):
    name = "portal"

    def ready(self) -> None:
        # Deliveries and exports make many objects and few cycles. By default Python would look them over very often.
        gc.set_threshold(50_000)
