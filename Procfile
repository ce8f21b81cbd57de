release: python manage.py migrate && python manage.py load_catalogue
web: python manage.py translations compile && python manage.py serve --no-migrate --host 0.0.0.0
quick: python manage.py translations compile && celery -A config worker --queues quick --concurrency 2
bulk: python manage.py translations compile && celery -A config worker --queues bulk --concurrency 3
beat: celery -A config beat
