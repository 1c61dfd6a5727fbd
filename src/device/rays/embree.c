#include "device/rays/embree.h"

#include "base/memory.h"

#include <dlfcn.h>

#if EMBREE_VERSION == 3
#include <embree3/rtcore.h>
typedef struct RTCIntersectContext query_context;
#define FILTERS_IN_QUERIES RTC_SCENE_FLAG_CONTEXT_FILTER_FUNCTION
#else
#include <embree4/rtcore.h>
typedef struct RTCRayQueryContext query_context;
#define FILTERS_IN_QUERIES RTC_SCENE_FLAG_FILTER_FUNCTION_IN_ARGUMENTS
#endif

#define EMBREE_FUNCTIONS(APPLY)         \
    APPLY(rtcNewDevice)                 \
    APPLY(rtcReleaseDevice)             \
    APPLY(rtcGetDeviceError)            \
    APPLY(rtcGetDeviceProperty)         \
    APPLY(rtcNewScene)                  \
    APPLY(rtcSetSceneFlags)             \
    APPLY(rtcCommitScene)               \
    APPLY(rtcReleaseScene)              \
    APPLY(rtcNewGeometry)               \
    APPLY(rtcSetSharedGeometryBuffer)   \
    APPLY(rtcSetGeometryInstancedScene) \
    APPLY(rtcSetGeometryTransform)      \
    APPLY(rtcCommitGeometry)            \
    APPLY(rtcAttachGeometry)            \
    APPLY(rtcReleaseGeometry)           \
    APPLY(rtcIntersect1)                \
    APPLY(rtcOccluded1)

struct embree {
#define DECLARE(name) __typeof__(name) *(name);
    EMBREE_FUNCTIONS(DECLARE)
#undef DECLARE
    RTCDevice device;
    RTCScene scene;
    ARRAY(RTCScene) shapes;
};

// The library then stays loaded.
static bool load(embree *bvh, report *report) {
    void *handle = dlopen(EMBREE_LIBRARY_NAME, RTLD_NOW | RTLD_NODELETE);
    if (!handle) return FAIL(report, "the quality `photo` needs Embree, which is not installed: %s", dlerror());
    bool complete = true;
#define FIND(name) complete &= (bvh->name = dlsym(handle, #name)) != NULL;
    EMBREE_FUNCTIONS(FIND)
#undef FIND
    dlclose(handle);
    return complete || FAIL(report, "%s lacks a function that is needed", EMBREE_LIBRARY_NAME);
}

static RTCScene new_scene(const embree *bvh) {
    RTCScene scene = bvh->rtcNewScene(bvh->device);
    bvh->rtcSetSceneFlags(scene, FILTERS_IN_QUERIES);
    return scene;
}

static bool start_device(embree *bvh, report *report) {
    // Where two triangles are equally near, the tree decides. Built on one thread, it is always the same tree, and
    // Embree starts no threads of its own, which would not survive a fork.
    bvh->device = bvh->rtcNewDevice("threads=1");
    if (!bvh->device) return FAIL(report, "Embree cannot start: its error is %d", (int)bvh->rtcGetDeviceError(NULL));
    if (!bvh->rtcGetDeviceProperty(bvh->device, RTC_DEVICE_PROPERTY_FILTER_FUNCTION_SUPPORTED))
        return FAIL(report, "%s was built without filter functions, which `photo` needs", EMBREE_LIBRARY_NAME);
    bvh->scene = new_scene(bvh);
    return true;
}

embree *embree_create(report *report) {
    embree *bvh = NEW(embree);
    if (load(bvh, report) && start_device(bvh, report)) return bvh;
    embree_destroy(bvh);
    return NULL;
}

void embree_destroy(embree *bvh) {
    if (!bvh) return;
    if (bvh->scene) bvh->rtcReleaseScene(bvh->scene);
    EACH(shape, bvh->shapes) bvh->rtcReleaseScene(*shape);
    if (bvh->device) bvh->rtcReleaseDevice(bvh->device);
    free(bvh->shapes.items);
    free(bvh);
}

static void attach(const embree *bvh, RTCScene scene, RTCGeometry geometry) {
    bvh->rtcCommitGeometry(geometry);
    bvh->rtcAttachGeometry(scene, geometry);
    bvh->rtcReleaseGeometry(geometry);
}

static void attach_mesh(const embree *bvh, RTCScene scene, const embree_mesh *mesh) {
    RTCGeometry geometry = bvh->rtcNewGeometry(bvh->device, RTC_GEOMETRY_TYPE_TRIANGLE);
    bvh->rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, mesh->positions, 0,
                                    sizeof(float3), mesh->vertex_count);
    bvh->rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, mesh->indices, 0,
                                    3 * sizeof(uint32_t), mesh->triangle_count);
    attach(bvh, scene, geometry);
}

void embree_add_mesh(embree *bvh, const embree_mesh *mesh) { attach_mesh(bvh, bvh->scene, mesh); }

size_t embree_add_shape(embree *bvh, const embree_mesh *mesh) {
    RTCScene shape = new_scene(bvh);
    attach_mesh(bvh, shape, mesh);
    bvh->rtcCommitScene(shape);
    PUSH(bvh->shapes, shape);
    return bvh->shapes.count - 1;
}

void embree_add_copy(embree *bvh, size_t shape, const float4 rows[3]) {
    RTCGeometry geometry = bvh->rtcNewGeometry(bvh->device, RTC_GEOMETRY_TYPE_INSTANCE);
    bvh->rtcSetGeometryInstancedScene(geometry, bvh->shapes.items[shape]);
    bvh->rtcSetGeometryTransform(geometry, 0, RTC_FORMAT_FLOAT3X4_ROW_MAJOR, rows);
    attach(bvh, bvh->scene, geometry);
}

bool embree_build(embree *bvh, report *report) {
    bvh->rtcCommitScene(bvh->scene);
    const enum RTCError error = bvh->rtcGetDeviceError(bvh->device);
    if (error == RTC_ERROR_OUT_OF_MEMORY) return FAIL(report, "there is not enough memory to trace the scene");
    return error == RTC_ERROR_NONE || FAIL(report, "Embree cannot build the scene: its error is %d", (int)error);
}

typedef struct query {
    query_context context; ///< First, since Embree hands its address back.
    embree_filter filter;
} query;

static embree_hit hit_of(const struct RTCHit *hit, float distance) {
    return (embree_hit){hit->instID[0] != RTC_INVALID_GEOMETRY_ID ? hit->instID[0] : hit->geomID, hit->primID,
                        f2(hit->u, hit->v), distance};
}

// A query for one ray calls it with one ray.
static void call_filter(const struct RTCFilterFunctionNArguments *arguments) {
    const embree_filter *filter = &((const query *)arguments->context)->filter;
    const embree_hit hit = hit_of((const struct RTCHit *)arguments->hit, ((const struct RTCRay *)arguments->ray)->tfar);
    if (!filter->accepts(filter->context, &hit)) arguments->valid[0] = 0;
}

static query query_with(embree_filter filter) {
    query made = {.filter = filter};
#if EMBREE_VERSION == 3
    rtcInitIntersectContext(&made.context);
    made.context.filter = filter.accepts ? call_filter : NULL;
#else
    rtcInitRayQueryContext(&made.context);
#endif
    return made;
}

#if EMBREE_VERSION == 3
#define RUN_QUERY(function, arguments_type, bvh, query, ray) (bvh)->function((bvh)->scene, &(query).context, ray)
#else
#define RUN_QUERY(function, arguments_type, bvh, query, ray)                                     \
    (bvh)->function((bvh)->scene, ray,                                                           \
                    &(struct arguments_type){.flags = RTC_RAY_QUERY_FLAG_INVOKE_ARGUMENT_FILTER, \
                                             .feature_mask = RTC_FEATURE_FLAG_ALL,               \
                                             .context = &(query).context,                        \
                                             .filter = (query).filter.accepts ? call_filter : NULL})
#endif

// Embree must not be given NaN, nor a coordinate whose square overflows.
static bool is_valid(const ray *ray) {
    const float max_coordinate = 1e18f;
    return dot3(ray->origin, ray->origin) < square(max_coordinate) && dot3(ray->direction, ray->direction) < 2 &&
           ray->length > 0;
}

static struct RTCRay ray_of(const ray *ray) {
    return (struct RTCRay){.org_x = ray->origin.x,
                           .org_y = ray->origin.y,
                           .org_z = ray->origin.z,
                           .dir_x = ray->direction.x,
                           .dir_y = ray->direction.y,
                           .dir_z = ray->direction.z,
                           .tfar = ray->length,
                           .mask = UINT32_MAX};
}

bool embree_intersect(const embree *bvh, const ray *ray, embree_filter filter, embree_hit *hit) {
    if (!is_valid(ray)) return false;
    query query = query_with(filter);
    struct RTCRayHit found = {ray_of(ray), {.geomID = RTC_INVALID_GEOMETRY_ID, .instID = {RTC_INVALID_GEOMETRY_ID}}};
    RUN_QUERY(rtcIntersect1, RTCIntersectArguments, bvh, query, &found);
    *hit = hit_of(&found.hit, found.ray.tfar);
    return found.hit.geomID != RTC_INVALID_GEOMETRY_ID;
}

bool embree_is_blocked(const embree *bvh, const ray *ray, embree_filter filter) {
    if (!is_valid(ray)) return false;
    query query = query_with(filter);
    struct RTCRay traced = ray_of(ray);
    RUN_QUERY(rtcOccluded1, RTCOccludedArguments, bvh, query, &traced);
    return traced.tfar < 0;
}
