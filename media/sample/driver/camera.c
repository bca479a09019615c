/* Opens the camera for one more reader, and gives it a name to report. */
#include "ring.h"

int camera_open(struct camera *camera)
{
	int error = 0;

	mutex_lock(&camera->lock);
	if (camera->readers++ == 0) {
		camera->scratch = kmalloc(camera->frame_size, GFP_KERNEL);
		if (!camera->scratch)
			error = -ENOMEM;
	}
	mutex_unlock(&camera->lock);
	return error;
}

int camera_rename(struct camera *camera, const char *name)
{
	char *copy = kmalloc(strlen(name) + 1, GFP_KERNEL);

	if (!copy)
		return -ENOMEM;
	strcpy(copy, name);
	mutex_lock(&camera->lock);
	swap(camera->name, copy);
	mutex_unlock(&camera->lock);
	kfree(copy);
	return 0;
}
