from django.urls import path

from . import views

app_name = "libraries"
urlpatterns = [
    path("switch/", views.switch, name="switch"),
    path("members/", views.members, name="members"),
    path("members/<int:member_id>/", views.change_member, name="change_member"),
    path("members/<int:member_id>/link/", views.new_link, name="new_link"),
    path("members/invitations/<int:invitation_id>/withdraw/", views.withdraw_invitation, name="withdraw_invitation"),
    path("invitations/<slug:secret>/", views.invitation, name="invitation"),
    path("tokens/", views.tokens, name="tokens"),
    path("tokens/<int:token_id>/revoke/", views.revoke_token, name="revoke_token"),
]
