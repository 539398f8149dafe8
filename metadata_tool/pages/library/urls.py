from django.urls import path

from . import first_steps, members, switching, tokens
from .settings.views import settings

app_name = "libraries"
urlpatterns = [
    path("switch/", switching.switch, name="switch"),
    path("first-steps/close/", first_steps.close, name="close_first_steps"),
    path("library/", settings, name="settings"),
    path("members/", members.members, name="members"),
    path("members/<int:member_id>/", members.change_member, name="change_member"),
    path("members/<int:member_id>/link/", members.new_link, name="new_link"),
    path("members/invitations/<int:invitation_id>/withdraw/", members.withdraw_invitation, name="withdraw_invitation"),
    path("invitations/<slug:secret>/", members.invitation, name="invitation"),
    path("tokens/", tokens.tokens, name="tokens"),
    path("tokens/<int:token_id>/revoke/", tokens.revoke_token, name="revoke_token"),
]
