from django.urls import URLPattern, URLResolver, path

from uploads import api, views

public_patterns: list[URLPattern | URLResolver] = []
company_patterns: list[URLPattern | URLResolver] = [
    path("uploads/", views.upload_list, name="upload-list"),
    path("uploads/new/", views.new, name="upload-new"),
    path("uploads/<int:pk>/", views.review, name="upload-review"),
    path("uploads/<int:pk>/delete/", views.delete, name="upload-delete"),
    path("uploads/originals/<int:pk>/", views.download, name="upload-download"),
]
api_patterns: list[URLPattern | URLResolver] = [
    path("uploads/", api.UploadList.as_view(), name="api-upload-list"),
    path("uploads/<int:pk>/", api.UploadDetail.as_view(), name="api-upload-detail"),
    path("uploads/<int:pk>/confirm/", api.UploadConfirm.as_view(), name="api-upload-confirm"),
]
